// Renders a Drawing as SVG.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <span>
#include <variant>

#include "models/sensing/cameras/camera_network.h"
#include "report/common/markup.h"
#include "report/svg/drawing.h"

namespace crowdcheck::report {
namespace {

// These are Okabe and Ito's colours, which people with any kind of colour blindness can tell apart.
constexpr auto kGroupColours =
    std::to_array<std::string_view>({"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"});
constexpr std::string_view kUngroupedColour = "#8b949e";
constexpr std::string_view kWallColour = "#24292f";
constexpr std::string_view kZoneColour = "#4a6785";
// Indexed by camera type.
constexpr auto kCameraColours = std::to_array<std::string_view>({"#8250df", "#bf5700", "#1a7f37"});

// These sizes are in pixels.
constexpr double kMaxPictureWidth = 880;
constexpr double kMaxPictureHeight = 640;
constexpr double kMinPictureWidth = 240;
constexpr double kPictureMargin = 28;
constexpr double kScaleBarHeight = 22;
constexpr double kLetterWidth = 6.6;
constexpr double kLineHeight = 14;

constexpr size_t kMaxLabelBytes = 32;
constexpr size_t kMaxLabels = 200;

Box drawn_extent(const Drawing& drawing) {
  std::optional<Box> box;
  const auto include = [&](std::span<const Vec2> points) {
    for (const Vec2 point : points) box.emplace(box.value_or(Box{point, point})).extend_to(point);
  };
  const auto include_shape = [&](const Shape& shape) { include(std::array{bounds(shape).low, bounds(shape).high}); };
  for (const std::vector<Vec2>& wall : drawing.scene.walls) include(wall);
  for (const std::vector<Vec2>& track : drawing.tracks) include(track);
  for (const Drawing::RoutePath& route : drawing.routes) include(route.points);
  for (const Shape& obstacle : drawing.scene.obstacles) include_shape(obstacle);
  for (const Shape& shape : drawing.scene.semi_obstacles) include_shape(shape);
  for (const Zone& zone : zones_and_object_squares(drawing.scene)) include_shape(zone.shape);
  for (const Drawing::PersonMarker& person : drawing.people) {
    include_shape(person.body);
    include(std::array{person.body.centre + person.velocity});
  }
  if (drawing.scene.cameras) {
    include_shape(drawing.scene.cameras->area);
    for (const Camera& camera : drawing.scene.cameras->devices) include(std::array{camera.pose.position});
  }
  for (const std::vector<Vec2>& footprint : drawing.camera_footprints) include(footprint);
  constexpr double kMinSide = 4;
  const Box found = box.value_or(Box{});
  const Vec2 size = found.high - found.low;
  return found.expanded(std::max(0.0, kMinSide - std::max(size.x, size.y)) / 2);
}

// Collects SVG elements, converts metres to pixels, and places labels so that they overlap little.
class SvgCanvas {
 public:
  explicit SvgCanvas(const Box& extent) : extent_(extent) {
    const Vec2 size = extent.high - extent.low;
    pixels_per_metre_ = 1 / std::max(size.x / kMaxPictureWidth, size.y / kMaxPictureHeight);
    size_ = {std::ceil(std::max(pixels_per_metre_ * size.x, kMinPictureWidth)) + 2 * kPictureMargin,
             std::ceil(pixels_per_metre_ * size.y) + 2 * kPictureMargin + kScaleBarHeight};
  }

  template <typename... Arguments>
  void add(fmt::format_string<Arguments...> form, Arguments&&... arguments) {
    text_.append(fmt::format(form, std::forward<Arguments>(arguments)...)).append("\n");
  }

  [[nodiscard]] double pixels_per_metre() const { return pixels_per_metre_; }

  // The y axis points up, as in the scene.
  [[nodiscard]] Vec2 to_pixels(Vec2 place) const {
    return {size_.x / 2 + pixels_per_metre_ * (place.x - (extent_.low.x + extent_.high.x) / 2),
            kPictureMargin + pixels_per_metre_ * (extent_.high.y - place.y)};
  }

  [[nodiscard]] std::string points_attribute(std::span<const Vec2> places) const {
    std::string text;
    for (const Vec2 place : places)
      text += fmt::format("{}{:.1f},{:.1f}", text.empty() ? "" : " ", to_pixels(place).x, to_pixels(place).y);
    return text;
  }

  [[nodiscard]] double radius_in_pixels(const Circle& circle) const {
    return std::max(pixels_per_metre_ * circle.radius, 1.5);
  }

  void add_shape(const Shape& shape, std::string_view attributes = "") {
    if (const auto* polygon = std::get_if<Polygon>(&shape)) {
      return add(R"(<polygon points="{}"{}/>)", points_attribute(polygon->corners), attributes);
    }
    const auto& circle = std::get<Circle>(shape);
    const Vec2 centre = to_pixels(circle.centre);
    add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}"{}/>)", centre.x, centre.y, radius_in_pixels(circle), attributes);
  }

  void add_arrow(std::span<const Vec2> places, std::string_view colour, std::string_view attributes) {
    const Vec2 tip = to_pixels(places.back());
    const Vec2 back = 8 * unit(to_pixels(places[places.size() - 2]) - tip);
    const Vec2 left = tip + back + 0.45 * left_normal(back);
    const Vec2 right = tip + back - 0.45 * left_normal(back);
    add(R"(<polyline points="{}" fill="none" stroke="{}"{}/>)", points_attribute(places), colour, attributes);
    add(R"(<path d="M{:.1f},{:.1f}L{:.1f},{:.1f} {:.1f},{:.1f}z" fill="{}"/>)", tip.x, tip.y, left.x, left.y, right.x,
        right.y, colour);
  }

  void keep_clear_of_labels(const Circle& body) {
    if (occupied_boxes_.size() < 10 * kMaxLabels)
      occupied_boxes_.push_back(Box{to_pixels(body.centre), to_pixels(body.centre)}.expanded(radius_in_pixels(body)));
  }

  // Puts a label at the candidate position that overlaps the fewest people and labels. `candidate_centres` takes half
  // the label's size and returns the positions, all in pixels.
  template <typename Centres>
  void add_label(const std::string& name, const Centres& candidate_centres, std::string_view attributes) {
    if (++label_count_ > kMaxLabels) return;
    const std::string text = truncate_utf8(name, kMaxLabelBytes);
    const Vec2 half = {kLetterWidth * static_cast<double>(text.size()) / 2, kLineHeight / 2};
    std::vector<Vec2> places = candidate_centres(half);
    for (Vec2& place : places) place.x = std::clamp(place.x, half.x + 2, size_.x - half.x - 2);
    const Vec2 at = *std::ranges::min_element(places, {}, [&](Vec2 place) {
      return std::ranges::count_if(occupied_boxes_, [&](const Box& box) {
        return box.intersects({place - half, place + half});
      });
    });
    occupied_boxes_.push_back({at - half, at + half});
    // The text is drawn twice, first as a white halo, because not every viewer supports `paint-order`.
    for (const std::string_view style :
         {std::string_view(R"( fill="#fff" stroke="#fff" stroke-width="3" opacity=".8" aria-hidden="true")"),
          attributes}) {
      add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="middle"{}>{}</text>)", at.x, at.y + 4, style,
          escape_markup(text));
    }
  }

  std::string finish(const std::string& title) {
    const double most = std::min(size_.x / 3, 140.0) / pixels_per_metre_;
    const double decade = std::pow(10, std::floor(std::log10(most)));
    const double metres = decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
    const double y = size_.y - 16;
    add(R"(<g id="scale"><path d="M{},{}v5h{:.1f}v-5" fill="none" stroke="{}" stroke-width="1.5"/>)", kPictureMargin,
        y - 5, pixels_per_metre_ * metres, kWallColour);
    add(R"(<text x="{:.1f}" y="{}">{:g} m</text></g>)", kPictureMargin + pixels_per_metre_ * metres + 8, y + 1, metres);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
        R"(font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{2}" stroke-linejoin="round">)"
        "\n<title>{3}</title>\n"
        R"(<rect width="{0}" height="{1}" rx="6" fill="#fff"/>)"
        "\n{4}</svg>\n",
        size_.x, size_.y, kWallColour, escape_markup(title), text_);
  }

 private:
  Box extent_;
  double pixels_per_metre_ = 1;
  Vec2 size_;
  std::string text_;
  std::vector<Box> occupied_boxes_;
  size_t label_count_ = 0;
};

void draw_floor_plan(const Drawing& drawing, SvgCanvas& canvas) {
  canvas.add(R"(<g id="zones" fill="{0}" fill-opacity=".08" stroke="{0}" stroke-opacity=".6" stroke-dasharray="4 3">)",
             kZoneColour);
  for (const Zone& zone : zones_and_object_squares(drawing.scene)) canvas.add_shape(zone.shape);
  canvas.add(R"(</g><g id="semi-obstacles" fill="#57606a" fill-opacity=".25">)");
  for (const Shape& shape : drawing.scene.semi_obstacles) canvas.add_shape(shape);
  canvas.add(R"(</g><g id="tracks" fill="none" stroke="{}" stroke-opacity=".3">)", kUngroupedColour);
  for (const std::vector<Vec2>& track : drawing.tracks)
    canvas.add(R"(<polyline points="{}"/>)", canvas.points_attribute(track));
  canvas.add(R"(</g><g id="obstacles" fill="#57606a">)");
  for (const Shape& obstacle : drawing.scene.obstacles) canvas.add_shape(obstacle);
  constexpr double kThinWallsBelowPixelsPerMetre = 15;
  canvas.add(R"(</g><g id="walls" fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round">)", kWallColour,
             canvas.pixels_per_metre() < kThinWallsBelowPixelsPerMetre ? 1 : 3);
  for (const std::vector<Vec2>& wall : drawing.scene.walls)
    canvas.add(R"(<polyline points="{}"/>)", canvas.points_attribute(wall));
  canvas.add("</g>");
}

void draw_people(const Drawing& drawing, SvgCanvas& canvas) {
  std::map<std::string, std::string_view> colours = {{"", kUngroupedColour}};
  const auto colour_of = [&](const std::string& group) {
    return colours.try_emplace(group, kGroupColours.at((colours.size() - 1) % kGroupColours.size())).first->second;
  };
  for (const Drawing::PersonMarker& person : drawing.people) colour_of(person.group);
  canvas.add(R"(<g id="routes" stroke-width="1.5">)");
  for (const Drawing::RoutePath& route : drawing.routes) {
    canvas.add_arrow(route.points, colour_of(route.group),
                     route.belongs_to_crowd ? R"( stroke-width="1" stroke-dasharray="2 3")" : "");
  }
  canvas.add(R"(</g><g id="headings">)");
  for (const Drawing::PersonMarker& person : drawing.people) {
    if (norm(person.velocity) <= person.body.radius) continue;
    canvas.add_arrow(std::array{person.body.centre, person.body.centre + person.velocity}, colour_of(person.group), "");
  }
  canvas.add(R"(</g><g id="people" stroke="#fff" stroke-width=".7">)");
  for (const Drawing::PersonMarker& person : drawing.people) {
    canvas.add_shape(person.body, fmt::format(R"( fill="{}")", colour_of(person.group)));
    canvas.keep_clear_of_labels(person.body);
  }
  canvas.add("</g>");
}

void draw_cameras(const Drawing& drawing, SvgCanvas& canvas) {
  const CameraNetwork& cameras = *drawing.scene.cameras;
  canvas.add(R"(<g id="cameras">)");
  canvas.add_shape(cameras.area, fmt::format(R"( fill="none" stroke="{}" stroke-dasharray="1 3")", kCameraColours[0]));
  for (size_t k = 0; k < drawing.camera_footprints.size(); ++k) {
    const Camera& camera = cameras.devices[k];
    const std::string_view colour = kCameraColours.at(static_cast<size_t>(camera.type));
    if (!drawing.camera_footprints[k].empty()) {
      canvas.add_shape(Polygon{drawing.camera_footprints[k]},
                       fmt::format(R"( fill="{0}" fill-opacity=".16" stroke="{0}" stroke-opacity=".6")", colour));
    }
    const Circle body = {camera.pose.position, 5 / canvas.pixels_per_metre()};
    canvas.add_shape(body, fmt::format(R"( fill="#fff" stroke="{}" stroke-width="3")", colour));
    canvas.keep_clear_of_labels(body);
    const auto candidate_centres = [&](Vec2 half) {
      const Vec2 at = canvas.to_pixels(body.centre);
      const Vec2 off = half + Vec2{8, 8};
      return std::vector{at - Vec2{0, off.y}, at + Vec2{0, off.y}, at - Vec2{off.x, 0}, at + Vec2{off.x, 0}};
    };
    canvas.add_label(camera.name, candidate_centres, fmt::format(R"( fill="{}" font-weight="bold")", colour));
  }
  canvas.add("</g>");
}

void draw_labels(const Drawing& drawing, SvgCanvas& canvas) {
  canvas.add(R"(<g id="labels">)");
  for (const Zone& zone : zones_and_object_squares(drawing.scene)) {
    const Box box =
        Box::around(canvas.to_pixels(bounds(zone.shape).low), canvas.to_pixels(bounds(zone.shape).high)).expanded(-5);
    const double middle = (box.low.x + box.high.x) / 2;
    const auto candidate_centres = [&](Vec2 half) {
      std::vector<Vec2> places;
      if (std::holds_alternative<Circle>(zone.shape)) places.push_back(0.5 * (box.low + box.high));
      for (const double y : {box.low.y + half.y, box.high.y - half.y}) {
        for (const double x : {std::min(box.low.x + half.x, middle), std::max(box.high.x - half.x, middle), middle}) {
          places.push_back({x, y});
        }
      }
      return places;
    };
    canvas.add_label(zone.name, candidate_centres, fmt::format(R"( fill="{}" font-style="italic")", kZoneColour));
  }
  for (const Drawing::PersonMarker& person : drawing.people) {
    if (person.name.empty()) continue;
    const auto candidate_centres = [&](Vec2 half) {
      const Vec2 at = canvas.to_pixels(person.body.centre);
      const Vec2 off = half + (canvas.radius_in_pixels(person.body) + 2) * Vec2{1, 1};
      const Vec2 clear_of_arrow = {0, person.velocity.y > 0 ? off.y : -off.y};
      return std::vector{at + clear_of_arrow, at - clear_of_arrow, at - Vec2{off.x, 0}, at + Vec2{off.x, 0}};
    };
    canvas.add_label(person.name, candidate_centres, "");
  }
  canvas.add("</g>");
}

}  // namespace

std::string to_svg(const Drawing& drawing, const std::string& title) {
  SvgCanvas canvas(drawn_extent(drawing));
  draw_floor_plan(drawing, canvas);
  draw_people(drawing, canvas);
  if (drawing.scene.cameras) draw_cameras(drawing, canvas);
  draw_labels(drawing, canvas);
  return canvas.finish(title);
}

}  // namespace crowdcheck::report
