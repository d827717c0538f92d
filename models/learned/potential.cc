#include "models/learned/potential.h"

#include <fmt/format.h>

#include <Eigen/Core>
#include <mutex>

namespace crowdcheck {
namespace {

// There is a column for each point. A tensor [in, out], read in column-major order, is the matrix that takes such a
// column through a layer.
using PotentialColumns = Eigen::ArrayXXf;
using PotentialMatrix = Eigen::Map<const Eigen::MatrixXf>;

struct PotentialLayer {
  PotentialMatrix weight;
  Eigen::Map<const Eigen::ArrayXf> bias;
};

bool is_planar_potential(const Weights& weights) {
  const std::string& network = weights.metadata_text("network");
  if (const auto* potential = find_network<PotentialKind>(network)) return potential->planar;
  weights.throw_error(fmt::format("these are weights of the network '{}', and the learned law needs those of {}",
                                  network, fmt::join(network_names_of<PotentialKind>(), " or ")));
}

std::vector<PotentialLayer> potential_layers(const Weights& weights, bool planar) {
  const std::vector<int64_t> widths =
      potential_widths(planar, weights.metadata_integer("hidden", 1, kMaxPotentialUnits));
  std::vector<PotentialLayer> layers;
  layers.reserve(widths.size());
  for (size_t k = 0; k + 1 < widths.size(); ++k) {
    const StoredTensor& weight = weights.tensor(fmt::format("layer{}.weight", k), {widths[k], widths[k + 1]});
    const StoredTensor& bias = weights.tensor(fmt::format("layer{}.bias", k), {widths[k + 1]});
    layers.push_back({{weight.values.data(), widths[k + 1], widths[k]}, {bias.values.data(), widths[k + 1]}});
  }
  return layers;
}

// Returns V, and replaces the inputs by its derivatives with respect to them.
PotentialColumns values_and_gradients(std::span<const PotentialLayer> layers, PotentialColumns& inputs) {
  std::vector<PotentialColumns> gains;  // The derivative of each softplus.
  gains.reserve(layers.size());
  PotentialColumns outputs = inputs;
  for (const PotentialLayer& layer : layers) {
    PotentialColumns sums = (layer.weight * outputs.matrix()).array();
    sums.colwise() += layer.bias;
    outputs = sums.max(0.0F) + (-sums.abs()).exp().log1p();
    gains.emplace_back((sums - outputs).exp());
  }
  inputs.setOnes(1, outputs.cols());
  for (size_t k = layers.size(); k-- > 0;) {
    inputs *= gains[k];
    inputs = (layers[k].weight.transpose() * inputs.matrix()).array().eval();
  }
  return outputs;
}

// Does the same, with the Fourier features between the three coordinates and the layers.
PotentialColumns planar_values_and_gradients(const StoredTensor& frequencies, std::span<const PotentialLayer> layers,
                                             PotentialColumns& coordinates) {
  constexpr Eigen::Index kEach = kFourierFrequencies;
  constexpr Eigen::Index kAll = 3 * kEach;
  Eigen::MatrixXf spread = Eigen::MatrixXf::Zero(kAll, 3);
  for (Eigen::Index k = 0; k < kAll; ++k) spread(k, k / kEach) = frequencies.values[static_cast<size_t>(k)];
  const PotentialColumns phases = (spread * coordinates.matrix()).array();
  const PotentialColumns sines = phases.sin();
  const PotentialColumns cosines = phases.cos();
  PotentialColumns features(2 * kAll, coordinates.cols());
  features << sines, cosines;
  PotentialColumns potentials = values_and_gradients(layers, features);
  const PotentialColumns by_phase = features.topRows(kAll) * cosines - features.bottomRows(kAll) * sines;
  coordinates = (spread.transpose() * by_phase.matrix()).array();
  return potentials;
}

}  // namespace

bool is_potential(const Weights& weights) {
  return find_network<PotentialKind>(weights.metadata_text("network")) != nullptr;
}

std::vector<int64_t> potential_widths(bool planar, int hidden) {
  if (planar) return {int64_t{6} * kFourierFrequencies, hidden, hidden, hidden, hidden, 1};
  return {1, hidden, 1};
}

PotentialValues evaluate_potential(const Weights& weights, std::span<const PotentialCoordinates> points) {
  const bool planar = is_planar_potential(weights);
  const std::vector<PotentialLayer> layers = potential_layers(weights, planar);
  PotentialColumns columns(planar ? 3 : 1, std::ssize(points));
  for (Eigen::Index k = 0; k < columns.cols(); ++k) {
    const PotentialCoordinates& place = points[static_cast<size_t>(k)];
    columns.col(k) = Eigen::Array3d(place.minor, place.along, place.across).head(columns.rows()).cast<float>();
  }
  const PotentialColumns potentials =
      planar ? planar_values_and_gradients(weights.tensor("frequencies", {3, kFourierFrequencies}), layers, columns)
             : values_and_gradients(layers, columns);
  PotentialValues values = {{potentials.data(), potentials.data() + potentials.size()}, {}};
  values.slopes.reserve(points.size());
  for (Eigen::Index k = 0; k < columns.cols(); ++k) {
    values.slopes.push_back({columns(0, k), planar ? columns(1, k) : 0, planar ? columns(2, k) : 0});
  }
  return values;
}

std::shared_ptr<const PotentialTable> tabulate_potential(const Weights& weights) {
  // The last table is cached, since a sweep reads its scene again for every point, and seldom varies the weights.
  static std::mutex guard;
  static Weights last;
  static std::shared_ptr<const PotentialTable> table;
  const std::scoped_lock lock(guard);
  if (!table || last.name != weights.name || last.metadata != weights.metadata || last.tensors != weights.tensors) {
    table = std::make_shared<const PotentialTable>(
        weights.name, is_planar_potential(weights),
        [&](std::span<const PotentialCoordinates> points) { return evaluate_potential(weights, points).slopes; });
    last = weights;
  }
  return table;
}

}  // namespace crowdcheck
