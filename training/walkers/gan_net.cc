#include "training/walkers/gan_net.h"

#include "models/learned/network.h"

namespace crowdcheck::training {

Generator::Generator(TrainableParameters& parameters, const learned::Architecture& architecture)
    : architecture_(architecture),
      pooling_(parameters, architecture),
      own_(parameters.add_linear("own", learned::kOwnFeatures, architecture.embedding_size(), 2)),
      encoder_(parameters, "encoder", architecture.embedding_size(), architecture.hidden_units),
      mix_(parameters.add_linear("mix", architecture.hidden_units + architecture.pooled_size(),
                                 int64_t{2} * architecture.hidden_units, 2)),
      context_(parameters.add_linear("context", int64_t{2} * architecture.hidden_units,
                                     architecture.hidden_units - architecture.latent_size(), 2)),
      pace_(parameters.add_linear("pace", 2, architecture.embedding_size())),
      decoder_(parameters, "decoder",
               architecture.embedding_size() + (architecture.attention ? architecture.hidden_units : 0),
               architecture.hidden_units),
      change_(parameters.add_linear("change", architecture.hidden_units, 2)) {
  if (architecture.attention)
    align_ = parameters.add_linear("align", architecture.embedding_size() + architecture.hidden_units, kMaxPaces);
}

Generator::Encoding Generator::encode(const GanBatch& batch) const {
  TorchLstmState state = encoder_.zero_state(batch.own.size(0));
  std::vector<at::Tensor> outputs;
  for (int64_t pace = 0; pace < kMaxPaces; ++pace) {
    encoder_.step({own_(batch.own.select(1, pace)).relu()}, batch.seen.narrow(1, pace, 1), state);
    outputs.push_back(state.hidden);
  }
  std::vector<at::Tensor> parts = {state.hidden};
  pooling_.append(batch.pooling_inputs, state.hidden, parts);
  const auto chosen = [&](const at::Tensor& all) { return all.index_select(0, batch.rows); };
  return {context_(mix_(chosen(at::cat(parts, 1))).relu()).tanh(), chosen(at::stack(outputs, 1)),
          chosen(batch.seen).eq(0).unsqueeze(1), chosen(batch.own.select(1, -1).narrow(1, 0, 2))};
}

at::Tensor Generator::decode(const Encoding& encoding, const at::Tensor& noise) const {
  const int64_t people = noise.size(0);
  const int64_t samples = noise.size(1);
  const auto for_each_sample = [&](const at::Tensor& rows) {
    return rows.unsqueeze(1).expand({-1, samples, -1}).flatten(0, 1);
  };
  TorchLstmState state = decoder_.zero_state(people * samples);
  state.hidden = at::cat({for_each_sample(encoding.context), noise.flatten(0, 1)}, 1);
  const at::Tensor last = for_each_sample(encoding.last_pace);
  std::vector<at::Tensor> paces;
  for (int step = 0; step < learned::kPlanPaces; ++step) {
    std::vector<at::Tensor> inputs = {pace_(step == 0 ? last : paces.back()).relu()};
    if (architecture_.attention) {
      const at::Tensor scores = align_(at::cat({inputs[0], state.hidden}, 1)).view({people, samples, -1});
      const at::Tensor weights = scores.masked_fill(encoding.unseen, learned::kMaskedScore).softmax(-1);
      inputs.push_back(weights.bmm(encoding.outputs).flatten(0, 1));
    }
    decoder_.step(inputs, {}, state);
    paces.push_back(last + change_(state.hidden));
  }
  return at::stack(paces, 1).unflatten(0, {people, samples});
}

Discriminator::Discriminator(TrainableParameters& parameters, const learned::Architecture& architecture)
    : pace_(parameters.add_linear("critic.pace", 2, architecture.embedding_size())),
      encoder_(parameters, "critic.reader", architecture.embedding_size(), architecture.hidden_units),
      partner_(parameters.add_linear("critic.partner", architecture.hidden_units + 2, architecture.hidden_units)),
      mix_(parameters.add_linear("critic.mix", int64_t{2} * architecture.hidden_units, architecture.hidden_units)),
      output_(parameters.add_linear("critic.verdict", architecture.hidden_units, 1)) {}

at::Tensor Discriminator::logits(const GanBatch& batch, const at::Tensor& future) const {
  constexpr double kFarMetres = 4;
  const at::Tensor past = (batch.own.narrow(2, 0, 2) * batch.seen.unsqueeze(2)).index_select(0, batch.rows);
  TorchLstmState state = encoder_.zero_state(future.size(0));
  for (const at::Tensor& pace : at::cat({past, future}, 1).unbind(1)) encoder_.step({pace_(pace).relu()}, {}, state);

  const at::Tensor ends = kPaceSeconds * future.sum(1);
  const std::vector<at::Tensor> theirs = ends.index_select(0, batch.partners).unbind(1);
  const std::vector<at::Tensor> bearing = batch.bearings.unbind(1);
  const at::Tensor apart = at::stack({bearing[0] + bearing[2] * theirs[0] - bearing[3] * theirs[1],
                                      bearing[1] + bearing[3] * theirs[0] + bearing[2] * theirs[1]},
                                     1) -
                           ends.repeat_interleave(GanBatch::kPartners, 0);
  const at::Tensor each =
      partner_(at::cat({state.hidden.index_select(0, batch.partners), (apart / kFarMetres).tanh()}, 1));
  const at::Tensor pooled = each.relu().unflatten(0, {-1, GanBatch::kPartners}).amax(1);
  return output_(mix_(at::cat({state.hidden, pooled}, 1)).relu());
}

}  // namespace crowdcheck::training
