#include "models/learned/layers.h"

#include <Eigen/Core>

namespace crowdcheck::learned {
namespace {

using LaneMatrix = Eigen::Matrix<float, kLanes, Eigen::Dynamic>;
using LaneColumn = Eigen::Array<float, kLanes, 1>;
using RowMajorMatrix = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

static_assert(sizeof(Floats) == sizeof(LaneColumn), "features are viewed as the columns of a matrix");

Eigen::Map<LaneMatrix, Eigen::Aligned64> columns_of(std::span<Floats> features) {
  return {features.front().data(), kLanes, std::ssize(features)};
}

Eigen::Map<const LaneMatrix, Eigen::Aligned64> view_of(std::span<const Floats> features) {
  return {features.front().data(), kLanes, std::ssize(features)};
}

std::span<Floats> grown_by(LaneFeatures& features, size_t count) {
  features.resize(features.size() + count);
  return std::span(features).last(count);
}

}  // namespace

DenseLayer::DenseLayer(const Weights& weights, const std::string& name, int inputs, int outputs)
    : weight_(weights.tensor(name + ".weight", {inputs, outputs}).values),
      bias_(weights.tensor(name + ".bias", {outputs}).values) {}

void DenseLayer::append(std::span<const Floats> in, LaneFeatures& out) const {
  auto result = columns_of(grown_by(out, bias_.size()));
  result.rowwise() = Eigen::Map<const Eigen::RowVectorXf>(bias_.data(), result.cols());
  result.noalias() += view_of(in) * Eigen::Map<const RowMajorMatrix>(weight_.data(), std::ssize(in), result.cols());
}

void DenseLayer::append_relu(std::span<const Floats> in, LaneFeatures& out) const {
  append(in, out);
  auto result = columns_of(std::span(out).last(bias_.size()));
  result = result.cwiseMax(0);
}

void DenseLayer::append_tanh(std::span<const Floats> in, LaneFeatures& out) const {
  append(in, out);
  auto result = columns_of(std::span(out).last(bias_.size()));
  result.array() = result.array().tanh();
}

void LstmCell::step(LaneFeatures& input, LaneMask lanes, LstmState& lstm_state, LaneFeatures& scratch) const {
  input.insert(input.end(), lstm_state.hidden.begin(), lstm_state.hidden.end());
  scratch.clear();
  gates_.append(input, scratch);
  const Eigen::Index units = std::ssize(lstm_state.hidden);
  auto gates = columns_of(scratch).array();
  auto cell = columns_of(lstm_state.cell).array();
  // This is the logistic function, computed through the faster tanh.
  gates.leftCols(3 * units) = 0.5F + 0.5F * (0.5F * gates.leftCols(3 * units)).tanh();
  cell = gates.middleCols(units, units) * cell + gates.leftCols(units) * gates.rightCols(units).tanh();
  for (const size_t lane : EachLane(static_cast<LaneMask>(~lanes))) cell.row(static_cast<Eigen::Index>(lane)).setZero();
  columns_of(lstm_state.hidden).array() = gates.middleCols(2 * units, units) * cell.tanh();
}

void append_attended(std::span<const Floats> scores, std::span<const Floats> values, LaneFeatures& out) {
  const size_t size = values.size() / scores.size();
  const LaneColumn highest = view_of(scores).rowwise().maxCoeff();
  LaneColumn total = LaneColumn::Zero();
  auto mean = columns_of(grown_by(out, size)).array();
  for (size_t k = 0; k < scores.size(); ++k) {
    const LaneColumn weight = (Eigen::Map<const LaneColumn>(scores[k].data()) - highest).exp();
    mean += view_of(values.subspan(k * size, size)).array().colwise() * weight;
    total += weight;
  }
  mean.colwise() /= total;
}

}  // namespace crowdcheck::learned
