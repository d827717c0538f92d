#include "models/sensing/anomaly/spectral_discrepancy.h"

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace crowdcheck::sensing {
namespace {

using SpectralRows = Eigen::Map<const Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>;
using SpectralRow = Eigen::Map<const Eigen::RowVectorXf>;

bool has_radial_layer(const Weights& weights) {
  const std::string& layer = weights.metadata_text("layer");
  if (layer != "radial" && layer != "rectified")
    weights.throw_error("'layer' in its metadata must be radial or rectified");
  return layer == "radial";
}

}  // namespace

SpectralNetwork::SpectralNetwork(const Weights& weights, int inputs, int classes)
    : units_(weights.metadata_integer("hidden", 1, kMaxHiddenUnits)),
      radial_(has_radial_layer(weights)),
      centres_or_weights_(radial_ ? weights.tensor("centres", {units_, inputs}).values
                                  : weights.tensor("hidden.weight", {inputs, units_}).values),
      sharpness_or_bias_(radial_ ? weights.tensor("sharpness", {1}).values
                                 : weights.tensor("hidden.bias", {units_}).values),
      masks_(weights.tensor("masks", {units_, kLanes}).values),
      directions_(weights.tensor("directions", {classes, kSpectralFeatures}).values),
      output_(weights, "output", units_, kSpectralFeatures) {}

std::vector<float> SpectralNetwork::hidden_layer(std::span<const float> input) const {
  std::vector<float> units(static_cast<size_t>(units_));
  Eigen::Map<Eigen::RowVectorXf> result(units.data(), units_);
  const SpectralRow row(input.data(), std::ssize(input));
  if (radial_) {
    result = (SpectralRows(centres_or_weights_.data(), units_, row.size()).rowwise() - row)
                 .rowwise()
                 .squaredNorm()
                 .transpose();
    for (float& unit : units) unit = std::exp(std::clamp(-sharpness_or_bias_[0] * unit, kMinExponent, 0.0F));
  } else {
    result = (row * SpectralRows(centres_or_weights_.data(), row.size(), units_) +
              SpectralRow(sharpness_or_bias_.data(), units_))
                 .cwiseMax(0);
  }
  return units;
}

learned::LaneFeatures SpectralNetwork::features(std::span<const float> input) const {
  const std::vector<float> units = hidden_layer(input);
  learned::LaneFeatures kept(units.size());
  for (size_t unit = 0; unit < units.size(); ++unit) {
    for (size_t sample = 0; sample < kLanes; ++sample)
      kept[unit][sample] = units[unit] * masks_[unit * kLanes + sample];
  }
  learned::LaneFeatures features;
  output_.append(kept, features);
  return features;
}

Discrepancy SpectralNetwork::discrepancy(std::span<const float> input) const {
  const learned::LaneFeatures sampled = features(input);
  Numbers squares = {};
  for (const Floats& feature : sampled) {
    for (size_t sample = 0; sample < kLanes; ++sample) squares[sample] += double{feature[sample]} * feature[sample];
  }
  double closest = 0;  // The square of a cosine.
  int nearest = 0;
  for (size_t first = 0; first < directions_.size(); first += sampled.size()) {
    Numbers along = {};
    for (size_t k = 0; k < sampled.size(); ++k) {
      for (size_t sample = 0; sample < kLanes; ++sample) {
        along[sample] += double{directions_[first + k]} * sampled[k][sample];
      }
    }
    for (size_t sample = 0; sample < kLanes; ++sample) {
      // Features of no length give NaN, and so lie on no class's line.
      if (const double square = along[sample] * along[sample] / squares[sample]; square > closest) {
        closest = square;
        nearest = static_cast<int>(first / sampled.size());
      }
    }
  }
  return {std::acos(std::sqrt(std::min(closest, 1.0))), nearest};
}

std::vector<float> first_singular_vector(std::span<const float> rows) {
  std::vector<float> direction(kSpectralFeatures);
  if (rows.empty()) return direction;
  Eigen::MatrixXd energy = Eigen::MatrixXd::Zero(kSpectralFeatures, kSpectralFeatures);
  for (size_t first = 0; first < rows.size(); first += kSpectralFeatures) {
    const Eigen::RowVectorXd row = SpectralRow(&rows[first], kSpectralFeatures).cast<double>();
    energy.noalias() += row.transpose() * row;
  }
  // The eigenvalues ascend.
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(energy);
  Eigen::Map<Eigen::VectorXf>(direction.data(), kSpectralFeatures) =
      solver.eigenvectors().col(kSpectralFeatures - 1).cast<float>();
  return direction;
}

}  // namespace crowdcheck::sensing
