// Fashion-MNIST (Xiao, Rasul and Vollgraf 2017): six classes are trained on, and the other four are unfamiliar.
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>

#include "base/error.h"
#include "bench/anomaly/scorers.h"

namespace crowdcheck::anomaly_study {
namespace {

constexpr size_t kPixels = 784;
constexpr int kGarments = 10;
constexpr int kKnownGarments = 6;

// What follows the header of an IDX file.
std::vector<unsigned char> read_idx_body(const std::string& path, size_t header) {
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) throw Error(fmt::format("cannot read '{}'", path));
  std::vector<unsigned char> bytes;
  std::array<unsigned char, 1U << 16U> piece = {};
  for (int count = 0; (count = gzread(file.get(), piece.data(), piece.size())) > 0;) {
    bytes.insert(bytes.end(), piece.begin(), piece.begin() + count);
  }
  if (bytes.size() <= header) throw Error(fmt::format("'{}' is cut short", path));
  return {bytes.begin() + static_cast<std::ptrdiff_t>(header), bytes.end()};
}

// Returns the known classes and then the others. The known ones start at `first`, and wrap round after the last class.
std::array<training::LabelledExamples, 2> read_garments(const std::string& stem, int first) {
  const std::vector<unsigned char> labels = read_idx_body(stem + "-labels-idx1-ubyte.gz", 8);
  const std::vector<unsigned char> pixels = read_idx_body(stem + "-images-idx3-ubyte.gz", 16);
  if (pixels.size() != labels.size() * kPixels) throw Error(fmt::format("{}: not one image for each label", stem));
  std::array<training::LabelledExamples, 2> parts = {{{kPixels, {}, {}}, {kPixels, {}, {}}}};
  std::array<float, kPixels> image = {};
  for (size_t k = 0; k < labels.size(); ++k) {
    std::ranges::transform(std::span(pixels).subspan(k * kPixels, kPixels), image.begin(),
                           [](unsigned char pixel) { return static_cast<float>(pixel) / 255; });
    const int label = (labels[k] + kGarments - first) % kGarments;
    parts[label < kKnownGarments ? 0 : 1].add(image, label);
  }
  return parts;
}

}  // namespace

void study_fashion(const std::string& folder) {
  for (const int first : {0, 3, 6}) {
    const training::LabelledExamples known = read_garments(folder + "/train", first)[0];
    training::ClassifierOptions options = {
        .classes = kKnownGarments, .radial_units = false, .epochs = 10, .learning_rate = 0.002};
    std::vector<AnomalyScorer> scorers = {trained_scorer("spectral discrepancy", known, options)};
    options.scale = 4;
    scorers.push_back(trained_scorer("spectral discrepancy, scale 4", known, options));
    options.subspaces = false;
    scorers.push_back(trained_scorer("softmax", known, options));
    const std::array<training::LabelledExamples, 2> test = read_garments(folder + "/t10k", first);
    compare_scorers(scorers, {fmt::format("six from class {}", first), test[0]}, {"the other four", test[1]});
  }
}

}  // namespace crowdcheck::anomaly_study
