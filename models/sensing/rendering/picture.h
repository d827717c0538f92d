// A picture while it is being rendered. Colours are shares of white, and may lie outside [0, 1] until they are stored.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace crowdcheck::sensing {

using Colour = std::array<float, 3>;  // Red, green, blue.

inline void add_colour(Colour& sum, const Colour& colour, double weight) {
  for (size_t channel = 0; channel < sum.size(); ++channel)
    sum[channel] += static_cast<float>(weight) * colour[channel];
}

struct Picture {
  Picture(int columns, int rows) : width(columns), height(rows), colours(index(0, rows)), depths(colours.size()) {}

  [[nodiscard]] size_t index(int x, int y) const {
    return static_cast<size_t>(y) * static_cast<size_t>(width) + static_cast<size_t>(x);
  }
  [[nodiscard]] Colour& at(int x, int y) { return colours[index(x, y)]; }
  [[nodiscard]] const Colour& at(int x, int y) const { return colours[index(x, y)]; }

  int width;
  int height;
  std::vector<Colour> colours;  // Row after row, from the top.
  std::vector<float> depths;    // Metres along the optical axis; infinite for the sky.
};

}  // namespace crowdcheck::sensing
