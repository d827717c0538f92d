// Renders a Drawing as SVG.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <variant>

#include "io/drawing.h"
#include "io/markup.h"
#include "models/sensing/cameras.h"

namespace crowdcheck::io {
namespace {

// These are Okabe and Ito's colours, which people with any kind of colour blindness can tell apart.
constexpr auto kGroupInks =
    std::to_array<std::string_view>({"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"});
constexpr std::string_view kLonerInk = "#8b949e";
constexpr std::string_view kWallInk = "#24292f";
constexpr std::string_view kZoneInk = "#4a6785";
// Indexed by camera type.
constexpr auto kCameraInks = std::to_array<std::string_view>({"#8250df", "#bf5700", "#1a7f37"});

// These sizes are in pixels.
constexpr double kMostPictureWidth = 880;
constexpr double kMostPictureHeight = 640;
constexpr double kLeastPictureWidth = 240;
constexpr double kPictureMargin = 28;
constexpr double kScaleBarHeight = 22;
constexpr double kLetterWidth = 6.6;
constexpr double kLineHeight = 14;

constexpr size_t kLongestLabel = 32;
constexpr size_t kMostLabels = 200;

Box drawn_extent(const Drawing& drawing) {
  std::optional<Box> box;
  const auto include = [&](std::span<const Vec2> points) {
    for (const Vec2 point : points) box.emplace(box.value_or(Box{point, point})).include(point);
  };
  const auto include_shape = [&](const Shape& shape) { include(std::array{bounds(shape).low, bounds(shape).high}); };
  for (const std::vector<Vec2>& wall : drawing.scene.walls) include(wall);
  for (const std::vector<Vec2>& track : drawing.tracks) include(track);
  for (const Drawing::Way& route : drawing.routes) include(route.points);
  for (const Shape& obstacle : drawing.scene.obstacles) include_shape(obstacle);
  for (const Shape& shape : drawing.scene.semi_obstacles) include_shape(shape);
  for (const Zone& zone : named_places(drawing.scene)) include_shape(zone.shape);
  for (const Drawing::Figure& person : drawing.people) {
    include_shape(person.body);
    include(std::array{person.body.centre + person.velocity});
  }
  if (drawing.scene.cameras) {
    include_shape(drawing.scene.cameras->area);
    for (const Camera& camera : drawing.scene.cameras->devices) include(std::array{camera.pose.at});
  }
  for (const std::vector<Vec2>& view : drawing.views) include(view);
  constexpr double kLeastSide = 4;
  const Box found = box.value_or(Box{});
  const Vec2 size = found.high - found.low;
  return found.grown(std::max(0.0, kLeastSide - std::max(size.x, size.y)) / 2);
}

// Collects SVG elements, converts metres to pixels, and places labels so that they overlap little.
class Sketch {
 public:
  explicit Sketch(const Box& extent) : extent_(extent) {
    const Vec2 size = extent.high - extent.low;
    scale_ = 1 / std::max(size.x / kMostPictureWidth, size.y / kMostPictureHeight);
    size_ = {std::ceil(std::max(scale_ * size.x, kLeastPictureWidth)) + 2 * kPictureMargin,
             std::ceil(scale_ * size.y) + 2 * kPictureMargin + kScaleBarHeight};
  }

  template <typename... Arguments>
  void add(fmt::format_string<Arguments...> form, Arguments&&... arguments) {
    text_.append(fmt::format(form, std::forward<Arguments>(arguments)...)).append("\n");
  }

  [[nodiscard]] double scale() const { return scale_; }

  // The y axis points up, as in the scene.
  [[nodiscard]] Vec2 pixel(Vec2 place) const {
    return {size_.x / 2 + scale_ * (place.x - (extent_.low.x + extent_.high.x) / 2),
            kPictureMargin + scale_ * (extent_.high.y - place.y)};
  }

  [[nodiscard]] std::string points(std::span<const Vec2> places) const {
    std::string text;
    for (const Vec2 place : places)
      text += fmt::format("{}{:.1f},{:.1f}", text.empty() ? "" : " ", pixel(place).x, pixel(place).y);
    return text;
  }

  [[nodiscard]] double radius(const Circle& circle) const { return std::max(scale_ * circle.radius, 1.5); }

  void add_shape(const Shape& shape, std::string_view attributes = "") {
    if (const auto* polygon = std::get_if<Polygon>(&shape)) {
      return add(R"(<polygon points="{}"{}/>)", points(polygon->corners), attributes);
    }
    const auto& circle = std::get<Circle>(shape);
    const Vec2 centre = pixel(circle.centre);
    add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}"{}/>)", centre.x, centre.y, radius(circle), attributes);
  }

  void add_arrow(std::span<const Vec2> places, std::string_view ink, std::string_view attributes) {
    const Vec2 tip = pixel(places.back());
    const Vec2 back = 8 * unit(pixel(places[places.size() - 2]) - tip);
    const Vec2 left = tip + back + 0.45 * left_normal(back);
    const Vec2 right = tip + back - 0.45 * left_normal(back);
    add(R"(<polyline points="{}" fill="none" stroke="{}"{}/>)", points(places), ink, attributes);
    add(R"(<path d="M{:.1f},{:.1f}L{:.1f},{:.1f} {:.1f},{:.1f}z" fill="{}"/>)", tip.x, tip.y, left.x, left.y, right.x,
        right.y, ink);
  }

  void reserve(const Circle& body) {
    if (taken_.size() < 10 * kMostLabels)
      taken_.push_back(Box{pixel(body.centre), pixel(body.centre)}.grown(radius(body)));
  }

  // Puts a label at the candidate position that overlaps the fewest people and labels. `candidate_centres` takes half
  // the label's size and returns the positions, all in pixels.
  template <typename Centres>
  void add_label(const std::string& name, const Centres& centres, std::string_view attributes) {
    if (++labels_ > kMostLabels) return;
    const std::string text = clipped(name, kLongestLabel);
    const Vec2 half = {kLetterWidth * static_cast<double>(text.size()) / 2, kLineHeight / 2};
    std::vector<Vec2> places = centres(half);
    for (Vec2& place : places) place.x = std::clamp(place.x, half.x + 2, size_.x - half.x - 2);
    const Vec2 at = *std::ranges::min_element(places, {}, [&](Vec2 place) {
      return std::ranges::count_if(taken_, [&](const Box& box) { return box.meets({place - half, place + half}); });
    });
    taken_.push_back({at - half, at + half});
    // The text is drawn twice, first as a white halo, because not every viewer supports `paint-order`.
    for (const std::string_view style :
         {std::string_view(R"( fill="#fff" stroke="#fff" stroke-width="3" opacity=".8" aria-hidden="true")"),
          attributes}) {
      add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="middle"{}>{}</text>)", at.x, at.y + 4, style, markup_text(text));
    }
  }

  std::string finish(const std::string& title) {
    const double most = std::min(size_.x / 3, 140.0) / scale_;
    const double decade = std::pow(10, std::floor(std::log10(most)));
    const double metres = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    const double y = size_.y - 16;
    add(R"(<g id="scale"><path d="M{},{}v5h{:.1f}v-5" fill="none" stroke="{}" stroke-width="1.5"/>)", kPictureMargin,
        y - 5, scale_ * metres, kWallInk);
    add(R"(<text x="{:.1f}" y="{}">{:g} m</text></g>)", kPictureMargin + scale_ * metres + 8, y + 1, metres);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
        R"(font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{2}" stroke-linejoin="round">)"
        "\n<title>{3}</title>\n"
        R"(<rect width="{0}" height="{1}" rx="6" fill="#fff"/>)"
        "\n{4}</svg>\n",
        size_.x, size_.y, kWallInk, markup_text(title), text_);
  }

 private:
  Box extent_;
  double scale_ = 1;
  Vec2 size_;
  std::string text_;
  std::vector<Box> taken_;
  size_t labels_ = 0;
};

void sketch_floor(const Drawing& drawing, Sketch& sketch) {
  sketch.add(R"(<g id="zones" fill="{0}" fill-opacity=".08" stroke="{0}" stroke-opacity=".6" stroke-dasharray="4 3">)",
             kZoneInk);
  for (const Zone& zone : named_places(drawing.scene)) sketch.add_shape(zone.shape);
  sketch.add(R"(</g><g id="semi-obstacles" fill="#57606a" fill-opacity=".25">)");
  for (const Shape& shape : drawing.scene.semi_obstacles) sketch.add_shape(shape);
  sketch.add(R"(</g><g id="tracks" fill="none" stroke="{}" stroke-opacity=".3">)", kLonerInk);
  for (const std::vector<Vec2>& track : drawing.tracks) sketch.add(R"(<polyline points="{}"/>)", sketch.points(track));
  sketch.add(R"(</g><g id="obstacles" fill="#57606a">)");
  for (const Shape& obstacle : drawing.scene.obstacles) sketch.add_shape(obstacle);
  constexpr double kSmallMetre = 15;
  sketch.add(R"(</g><g id="walls" fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round">)", kWallInk,
             sketch.scale() < kSmallMetre ? 1 : 3);
  for (const std::vector<Vec2>& wall : drawing.scene.walls)
    sketch.add(R"(<polyline points="{}"/>)", sketch.points(wall));
  sketch.add("</g>");
}

void sketch_people(const Drawing& drawing, Sketch& sketch) {
  std::map<std::string, std::string_view> inks = {{"", kLonerInk}};
  const auto ink_of = [&](const std::string& group) {
    return inks.try_emplace(group, kGroupInks.at((inks.size() - 1) % kGroupInks.size())).first->second;
  };
  for (const Drawing::Figure& person : drawing.people) ink_of(person.group);
  sketch.add(R"(<g id="routes" stroke-width="1.5">)");
  for (const Drawing::Way& route : drawing.routes) {
    sketch.add_arrow(route.points, ink_of(route.group),
                     route.of_crowd ? R"( stroke-width="1" stroke-dasharray="2 3")" : "");
  }
  sketch.add(R"(</g><g id="headings">)");
  for (const Drawing::Figure& person : drawing.people) {
    if (norm(person.velocity) <= person.body.radius) continue;
    sketch.add_arrow(std::array{person.body.centre, person.body.centre + person.velocity}, ink_of(person.group), "");
  }
  sketch.add(R"(</g><g id="people" stroke="#fff" stroke-width=".7">)");
  for (const Drawing::Figure& person : drawing.people) {
    sketch.add_shape(person.body, fmt::format(R"( fill="{}")", ink_of(person.group)));
    sketch.reserve(person.body);
  }
  sketch.add("</g>");
}

void sketch_cameras(const Drawing& drawing, Sketch& sketch) {
  const Cameras& cameras = *drawing.scene.cameras;
  sketch.add(R"(<g id="cameras">)");
  sketch.add_shape(cameras.area, fmt::format(R"( fill="none" stroke="{}" stroke-dasharray="1 3")", kCameraInks[0]));
  for (size_t k = 0; k < drawing.views.size(); ++k) {
    const Camera& camera = cameras.devices[k];
    const std::string_view ink = kCameraInks.at(static_cast<size_t>(camera.type));
    if (!drawing.views[k].empty()) {
      sketch.add_shape(Polygon{drawing.views[k]},
                       fmt::format(R"( fill="{0}" fill-opacity=".16" stroke="{0}" stroke-opacity=".6")", ink));
    }
    const Circle body = {camera.pose.at, 5 / sketch.scale()};
    sketch.add_shape(body, fmt::format(R"( fill="#fff" stroke="{}" stroke-width="3")", ink));
    sketch.reserve(body);
    const auto centres = [&](Vec2 half) {
      const Vec2 at = sketch.pixel(body.centre);
      const Vec2 off = half + Vec2{8, 8};
      return std::vector{at - Vec2{0, off.y}, at + Vec2{0, off.y}, at - Vec2{off.x, 0}, at + Vec2{off.x, 0}};
    };
    sketch.add_label(camera.name, centres, fmt::format(R"( fill="{}" font-weight="bold")", ink));
  }
  sketch.add("</g>");
}

void sketch_labels(const Drawing& drawing, Sketch& sketch) {
  sketch.add(R"(<g id="labels">)");
  for (const Zone& zone : named_places(drawing.scene)) {
    const Box box = Box::round(sketch.pixel(bounds(zone.shape).low), sketch.pixel(bounds(zone.shape).high)).grown(-5);
    const double middle = (box.low.x + box.high.x) / 2;
    const auto centres = [&](Vec2 half) {
      std::vector<Vec2> places;
      if (std::holds_alternative<Circle>(zone.shape)) places.push_back(0.5 * (box.low + box.high));
      for (const double y : {box.low.y + half.y, box.high.y - half.y}) {
        for (const double x : {std::min(box.low.x + half.x, middle), std::max(box.high.x - half.x, middle), middle}) {
          places.push_back({x, y});
        }
      }
      return places;
    };
    sketch.add_label(zone.name, centres, fmt::format(R"( fill="{}" font-style="italic")", kZoneInk));
  }
  for (const Drawing::Figure& person : drawing.people) {
    if (person.name.empty()) continue;
    const auto centres = [&](Vec2 half) {
      const Vec2 at = sketch.pixel(person.body.centre);
      const Vec2 off = half + (sketch.radius(person.body) + 2) * Vec2{1, 1};
      const Vec2 clear_of_arrow = {0, person.velocity.y > 0 ? off.y : -off.y};
      return std::vector{at + clear_of_arrow, at - clear_of_arrow, at - Vec2{off.x, 0}, at + Vec2{off.x, 0}};
    };
    sketch.add_label(person.name, centres, "");
  }
  sketch.add("</g>");
}

}  // namespace

std::string to_svg(const Drawing& drawing, const std::string& title) {
  Sketch sketch(drawn_extent(drawing));
  sketch_floor(drawing, sketch);
  sketch_people(drawing, sketch);
  if (drawing.scene.cameras) sketch_cameras(drawing, sketch);
  sketch_labels(drawing, sketch);
  return sketch.finish(title);
}

}  // namespace crowdcheck::io
