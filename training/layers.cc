#include "training/layers.h"

#include <numeric>

namespace crowdcheck::training {

using learned::kGridCells;
using learned::kSocialChannels;

at::Tensor rows_of(const std::vector<float>& values, int64_t columns) {
  return at::tensor(values).view({std::ssize(values) / columns, columns});
}

at::Tensor normal_draws(at::IntArrayRef shape, RandomStream& random) {
  std::vector<float> draws;
  for (int64_t pair = c10::multiply_integers(shape) / 2; pair > 0; --pair) append_pair(random.normal2(), draws);
  return at::tensor(draws).view(shape);
}

TorchLstmCell::TorchLstmCell(TrainableParameters& parameters, const std::string& name, int64_t inputs, int64_t units)
    : gates_(parameters.add_linear(name, inputs + units, 4 * units, 1.5)), units_(units) {
  // The forget gate's bias starts high, so that the cell remembers at first.
  gates_.bias.detach().slice(0, units, 2 * units).add_(1);
}

TorchLstmState TorchLstmCell::zero_state(int64_t rows) const {
  return {at::zeros({rows, units_}), at::zeros({rows, units_})};
}

void TorchLstmCell::step(std::vector<at::Tensor> inputs, const at::Tensor& present, TorchLstmState& state) const {
  inputs.push_back(state.hidden);
  // The logistic function serves for tanh too, as tanh x = 2 logistic(2 x) - 1, and is several times faster here.
  const std::vector<at::Tensor> gates = gates_(at::cat(inputs, 1)).split_with_sizes({3 * units_, units_}, 1);
  const std::vector<at::Tensor> shares = gates[0].contiguous().sigmoid().chunk(3, 1);
  const auto squashed = [](const at::Tensor& x) { return (x * 2).sigmoid() * 2 - 1; };
  state.cell = at::addcmul(shares[1] * state.cell, shares[0], squashed(gates[1]));
  if (present.defined()) state.cell = state.cell * present;
  state.hidden = shares[2] * squashed(state.cell);
}

void PoolingInputs::add(std::span<const learned::AgentState> agents, const learned::ObstacleGeometry& surroundings) {
  learned::LocalGrid local_grid(architecture_, surroundings);
  if (architecture_.pooling != learned::PoolingMode::kNone) {
    std::vector<int> all(agents.size());
    std::iota(all.begin(), all.end(), 0);
    for (const learned::PooledNeighbour& neighbour : local_grid.neighbours(agents, all)) {
      senders_.push_back(rows_ + neighbour.other);
      cells_.push_back((rows_ + neighbour.self) * kGridCells + neighbour.cell);
      geometry_.insert(geometry_.end(), neighbour.geometry.begin(), neighbour.geometry.end());
    }
  }
  rows_ += std::ssize(agents);
  if (architecture_.obstacles == learned::ObstacleEncoding::kNone) return;
  for (const learned::AgentState& agent : agents) {
    const auto cells = agent.present() ? local_grid.obstacles(agent) : std::array<float, kGridCells>{};
    obstacles_.insert(obstacles_.end(), cells.begin(), cells.end());
  }
}

PoolingNet::PoolingNet(TrainableParameters& parameters, const learned::Architecture& architecture) {
  if (architecture.pooling != learned::PoolingMode::kNone) {
    message_ = parameters.add_linear("message", architecture.hidden_units, learned::kMessageChannels);
    social_ = parameters.add_linear("social", int64_t{kGridCells} * kSocialChannels, architecture.embedding_size());
  }
  if (architecture.obstacles != learned::ObstacleEncoding::kNone) {
    // These weights start small, so that obstacles that training never shows hardly affect the network.
    obstacles_ = parameters.add_linear("obstacles", kGridCells, architecture.embedding_size(), 0.2);
  }
}

void PoolingNet::append(const PoolingInputs& inputs_to_pool, const at::Tensor& hidden,
                        std::vector<at::Tensor>& out) const {
  if (social_.weight.defined()) {
    const auto spread = [](const std::vector<int64_t>& rows, int64_t columns) {
      return at::tensor(rows).unsqueeze(1).expand({std::ssize(rows), columns});
    };
    const at::Tensor sent =
        at::cat({message_(hidden).gather(0, spread(inputs_to_pool.senders_, learned::kMessageChannels)),
                 rows_of(inputs_to_pool.geometry_, learned::kGeometryChannels)},
                1);
    const at::Tensor grid = at::zeros({inputs_to_pool.rows_ * kGridCells, kSocialChannels})
                                .scatter_add_(0, spread(inputs_to_pool.cells_, kSocialChannels), sent);
    out.push_back(social_(grid.view({inputs_to_pool.rows_, -1})).relu());
  }
  if (obstacles_.weight.defined()) out.push_back(obstacles_(rows_of(inputs_to_pool.obstacles_, kGridCells)).relu());
}

}  // namespace crowdcheck::training
