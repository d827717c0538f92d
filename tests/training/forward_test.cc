// Compares the networks in LibTorch, which are trained, with the same networks in Eigen, which are run.

#include <gmock/gmock.h>

#include <numeric>

#include "models/learned/network.h"
#include "tests/training/strolls.h"
#include "training/gan_net.h"
#include "training/lstm_net.h"

namespace crowdcheck::training {
namespace {

using learned::Figure;

// Takes its random draws from a table, and records the velocities that it is given.
class NotedCharges final : public learned::Charges {
 public:
  explicit NotedCharges(at::Tensor noise) : noise_(std::move(noise)) {}

  [[nodiscard]] bool has(int /*slot*/) const override { return true; }
  void draw(int slot, size_t lane, std::span<float> normals) const override {
    const at::Tensor row = noise_[slot][static_cast<int64_t>(lane)].contiguous();
    std::copy_n(row.data_ptr<float>(), normals.size(), normals.begin());
  }
  void walk(int slot, size_t lane, Vec2 pace) override { paces[{slot, lane}] = pace; }

  std::map<std::pair<int, size_t>, Vec2> paces;

 private:
  at::Tensor noise_;  // [slot, lane, number]
};

class Forward : public testing::TestWithParam<std::pair<std::string, learned::Switches>> {
 protected:
  Forward()
      : form_(learned::chosen_form(GetParam().first, GetParam().second)),
        clips_(lessons_, form_.design == learned::Design::kVirtual),
        clip_(clips_.validation(1).front()),
        slots_(clip_.people()) {
    std::iota(slots_.begin(), slots_.end(), 0);
  }

  // The weights go through the file format, as they do for a model. Weights this large leave no layer without an
  // effect.
  std::unique_ptr<learned::Mind> mind_of_parameters() {
    for (const auto& [name, tensor] : parameters_.all()) tensor.detach().mul_(2);
    weights_ = parse_weights("test", weights_bytes({"", learned::form_metadata(form_), parameters_.values()}));
    const auto make = form_.design == learned::Design::kGan ? learned::make_gan_network : learned::make_lstm_network;
    network_ = make(weights_, learned::form_of(weights_));
    return network_->make_mind(*clip_.surroundings);
  }

  [[nodiscard]] learned::Sight sight_at(size_t step) const {
    learned::Sight sight = {slots_, {}};
    sight.figures.fill(clip_.steps[step]);
    return sight;
  }

  [[nodiscard]] at::Tensor noise(int64_t numbers) const {
    const int64_t count = std::ssize(slots_) * int64_t{kLanes} * numbers;
    return (at::arange(count, at::kFloat) * 2.4).sin().view({-1, kLanes, numbers}) * 1.5;
  }

  std::vector<Lesson> lessons_ = {strolls()};
  learned::Form form_;
  Clips clips_;
  Clip clip_;
  std::vector<int> slots_;
  Parameters parameters_{5};
  Weights weights_;
  std::unique_ptr<learned::Network> network_;
};

Vec2 pair_of(const at::Tensor& pair) { return {pair[0].item<double>(), pair[1].item<double>()}; }

using ForwardLstm = Forward;
using ForwardGan = Forward;

TEST_P(ForwardLstm, DrawsFromTheGaussianThatWasTrained) {
  constexpr size_t kLane = 11;
  const LstmNet net(parameters_, form_);
  const std::unique_ptr<learned::Mind> mind = mind_of_parameters();
  Recurrent state;
  const at::Tensor draws = noise(2);
  size_t compared = 0;
  mind->start(sight_at(0));
  for (size_t step = 0; step < Clips::kSteps; ++step) {
    NotedCharges charges(draws);
    mind->step(sight_at(step), charges);
    const at::Tensor expected = net.read({&clip_, 1}, step, state).draw(draws.select(1, kLane));
    for (const int slot : slots_) {
      const Figure& figure = clip_.steps[step][static_cast<size_t>(slot)];
      ASSERT_EQ(charges.paces.contains({slot, kLane}), figure.present());
      if (!figure.present()) continue;
      const Vec2 change = pair_of(expected[slot]);
      EXPECT_LT(norm(figure.to_own(charges.paces[{slot, kLane}] - figure.paces[0]) - change), 1e-4) << step;
      ++compared;
    }
  }
  EXPECT_GT(compared, 100);
}

TEST_P(ForwardGan, WalksThePlanThatWasTrained) {
  const Generator generator(parameters_, form_);
  const std::unique_ptr<learned::Mind> mind = mind_of_parameters();
  RandomStream random({}, 0);
  const std::vector<size_t> chosen = people_to_foresee(clip_, clip_.people(), random);
  const std::vector<Figure>& now = clip_.steps[Clip::kNow];
  ASSERT_TRUE(std::ranges::any_of(chosen, [&](size_t person) { return now[person].known < kMostPaces; }));
  const at::Tensor draws = noise(form_.latent());
  const at::Tensor expected =
      generator.decode(generator.encode(GanBatch({&clip_, 1}, {&chosen, 1}, form_)),
                       draws.index_select(0, at::tensor(std::vector<int64_t>(chosen.begin(), chosen.end()))));
  const learned::Sight sight = sight_at(Clip::kNow);
  mind->start(sight);
  for (int step = 0; step < learned::kPlanPaces; ++step) {
    NotedCharges charges(draws);
    mind->step(sight, charges);
    for (size_t k = 0; k < chosen.size(); ++k) {
      for (const size_t lane : {0U, 13U}) {
        const Vec2 pace = now[chosen[k]].to_own(charges.paces.at({static_cast<int>(chosen[k]), lane}));
        EXPECT_LT(norm(pace - pair_of(expected[static_cast<int64_t>(k)][static_cast<int64_t>(lane)][step])), 1e-3);
      }
    }
  }
}

// A person who appears with a history is read as if they had been observed all along.
TEST_P(ForwardLstm, ReadsTheHistoryThatAPersonAppearsWith) {
  if (form_.design == learned::Design::kVirtual) clip_ = Clips(lessons_, false).validation(1).front();
  const learned::Surroundings surroundings(lessons_[0].place);
  clip_.surroundings = &surroundings;
  std::erase_if(slots_, [&](int slot) { return !clip_.steps[Clip::kNow][static_cast<size_t>(slot)].present(); });
  const LstmNet net(parameters_, form_);
  const std::unique_ptr<learned::Mind> watcher = mind_of_parameters();
  const std::unique_ptr<learned::Mind> latecomer = network_->make_mind(surroundings);
  NotedCharges watched(at::ones({static_cast<int64_t>(clip_.people()), kLanes, 2}));
  NotedCharges caught_up = watched;
  watcher->start(sight_at(0));
  for (size_t step = 0; step <= Clip::kNow; ++step) watcher->step(sight_at(step), watched);
  latecomer->start(sight_at(Clip::kNow));
  latecomer->step(sight_at(Clip::kNow), caught_up);
  ASSERT_FALSE(caught_up.paces.empty());
  for (const auto& [who, pace] : caught_up.paces) EXPECT_LT(norm(pace - watched.paces.at(who)), 1e-4);
}

using Case = Forward::ParamType;
INSTANTIATE_TEST_SUITE_P(Forms, ForwardLstm,
                         testing::Values(Case{"lstm", {}}, Case{"virtual", {{"hidden", "10"}}},
                                         Case{"lstm", {{"pooling", "all"}, {"obstacles", "presence"}}},
                                         Case{"lstm", {{"pooling", "none"}, {"obstacles", "none"}}}));
INSTANTIATE_TEST_SUITE_P(Forms, ForwardGan,
                         testing::Values(Case{"gan", {}}, Case{"gan", {{"attention", "off"}, {"pooling", "none"}}},
                                         Case{"gan", {{"obstacles", "distance"}, {"hidden", "12"}}}));

}  // namespace
}  // namespace crowdcheck::training
