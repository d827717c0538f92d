#include "io/maps/image.h"

#include <fmt/core.h>
#include <stb/stb_image.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "io/files/files.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMaxPixels = 100000000;

GreyImage blank_image(size_t columns, size_t rows) {
  if (columns == 0 || rows == 0 || columns > kMaxPixels / rows) {
    throw Error(fmt::format("it has {} by {} pixels, and must have from 1 to {} in all", columns, rows, kMaxPixels));
  }
  return {columns, rows, std::vector<uint8_t>(columns * rows), {}};
}

// Image files start with the top row, and GreyImage with the bottom one.
size_t flipped_row_offset(const GreyImage& image, size_t row) { return (image.rows - 1 - row) * image.columns; }

// PGM is not left to stb, which accepts a truncated file and supports neither the ASCII form nor the maximum grey
// value.
class PgmReader {
 public:
  explicit PgmReader(std::string_view bytes) : rest_(bytes.substr(2)), is_ascii_(bytes[1] == '2') {}

  GreyImage read() {
    const size_t columns = number();
    GreyImage image = blank_image(columns, number());
    const size_t white = number();
    if (white == 0 || white > 0xFFFF) throw Error("its greatest grey value must be from 1 to 65535");
    if (!is_ascii_) byte();
    for (size_t row = 0; row < image.rows; ++row) {
      for (size_t column = 0; column < columns; ++column) {
        size_t value = is_ascii_ ? number() : byte();
        if (!is_ascii_ && white > 0xFF) value = value << 8U | byte();
        image.grey[flipped_row_offset(image, row) + column] =
            static_cast<uint8_t>((std::min(value, white) * 255 + white / 2) / white);
      }
    }
    return image;
  }

 private:
  void skip_past(size_t place) {
    if (place >= rest_.size()) throw Error("it is cut short");
    rest_.remove_prefix(place);
  }

  size_t byte() {
    skip_past(0);
    const auto value = static_cast<unsigned char>(rest_.front());
    rest_.remove_prefix(1);
    return value;
  }

  size_t number() {
    constexpr std::string_view kSpaces = " \t\r\n";
    for (skip_past(rest_.find_first_not_of(kSpaces)); rest_.front() == '#';
         skip_past(rest_.find_first_not_of(kSpaces))) {
      skip_past(rest_.find_first_of("\r\n"));
    }
    size_t value = 0;
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), value);
    if (error != std::errc()) throw Error("it has something else where a PGM has a number");
    rest_ = {end, rest_.end()};
    return value;
  }

  std::string_view rest_;
  bool is_ascii_;
};

GreyImage decode_png(std::string_view bytes) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(std::min<size_t>(bytes.size(), std::numeric_limits<int>::max()));
  int columns = 0;
  int rows = 0;
  int channels = 0;
  if (stbi_info_from_memory(data, size, &columns, &rows, &channels) == 0) throw Error("it is a damaged PNG");
  GreyImage image = blank_image(static_cast<size_t>(columns), static_cast<size_t>(rows));
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_memory(data, size, &columns, &rows, &channels, STBI_rgb_alpha), stbi_image_free);
  if (!pixels) throw Error("it is a damaged PNG");
  if (channels == STBI_grey_alpha || channels == STBI_rgb_alpha) image.opacity.resize(image.grey.size());
  const stbi_uc* pixel = pixels.get();
  for (size_t row = 0; row < image.rows; ++row) {
    for (size_t column = 0; column < image.columns; ++column, pixel += STBI_rgb_alpha) {
      const size_t index = flipped_row_offset(image, row) + column;
      image.grey[index] = static_cast<uint8_t>((pixel[0] + pixel[1] + pixel[2] + 1) / 3);
      if (!image.opacity.empty()) image.opacity[index] = pixel[3];
    }
  }
  return image;
}

GreyImage read_image(const std::string& path) {
  const std::string bytes = read_binary(path);
  try {
    if (bytes.starts_with("P5") || bytes.starts_with("P2")) return PgmReader(bytes).read();
    if (bytes.starts_with("\x89PNG")) return decode_png(bytes);
    throw Error("it is neither a PNG nor a PGM picture");
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read '{}': {}", path, error.what()));
  }
}

}  // namespace

GeoreferencedImage read_georeferenced_image(const YamlNode& node, const std::filesystem::path& folder,
                                            std::string_view owner) {
  const YamlNode& file = node.require("image", owner);
  const std::string path = (folder / file.single_line()).string();
  const double resolution = node.require("resolution", owner).number({1e-4, 100});
  const std::span<const YamlNode> pose = node.require("origin", owner).items(3, "[x, y, yaw]");
  const Vec2 origin = {pose[0].number(kCoordinateRange), pose[1].number(kCoordinateRange)};
  const double yaw = pose[2].number({-7, 7});
  try {
    return {read_image(path), {origin, {std::cos(yaw), std::sin(yaw)}, resolution}};
  } catch (const Error& error) {
    throw Error(file.where, error.what());
  }
}

}  // namespace crowdcheck::io
