#include "models/prediction/trajectory_modes.h"

#include <algorithm>
#include <array>
#include <limits>

#include "base/lanes.h"

#ifndef CROWDCHECK_MODES_TYPES
#define CROWDCHECK_MODES_TYPES
namespace crowdcheck {

// The middle and last points of a trajectory. They are relative to those of the first run, so that single precision is
// enough.
using TrajectoryFeatures = std::array<float, 4>;

// The features of kLanes runs, with the centre that is nearest to each and the distance to it.
struct TrajectoryFeatureBlock {
  std::array<Floats, 4> features{};
  Floats nearest{};  // The index of a centre.
  Floats distance{};
};

}  // namespace crowdcheck
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/prediction/trajectory_modes.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

void find_nearest_centres(std::span<TrajectoryFeatureBlock> blocks, std::span<const TrajectoryFeatures> centres) {
  for (TrajectoryFeatureBlock& block : blocks) {
    const Wide2 middle = {block.features[0], block.features[1]};
    const Wide2 last = {block.features[2], block.features[3]};
    Wide least = std::numeric_limits<float>::max();
    Wide nearest = 0.0F;
    for (size_t k = 0; k < centres.size(); ++k) {
      const Wide2 midway = middle - Wide2{centres[k][0], centres[k][1]};
      const Wide2 at_end = last - Wide2{centres[k][2], centres[k][3]};
      const Wide square = dot(midway, midway) + dot(at_end, at_end);
      nearest = choose(square < least, Wide(static_cast<float>(k)), nearest);
      least = min(square, least);
    }
    store(nearest, block.nearest);
    store(sqrt(least), block.distance);
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(find_nearest_centres);

namespace {

class TrajectoryClusters {
 public:
  TrajectoryClusters(std::span<const Vec2> trajectories, size_t times)
      : trajectories_(trajectories),
        times_(times),
        features_(trajectories.size() / times),
        blocks_((features_.size() + kLanes - 1) / kLanes) {
    for (size_t run = 0; run < features_.size(); ++run) {
      const Vec2 middle = trajectories[run * times + (times - 1) / 2] - trajectories[(times - 1) / 2];
      const Vec2 last = trajectories[run * times + times - 1] - trajectories[times - 1];
      features_[run] = {static_cast<float>(middle.x), static_cast<float>(middle.y), static_cast<float>(last.x),
                        static_cast<float>(last.y)};
      for (size_t axis = 0; axis < 4; ++axis) blocks_[run / kLanes].features[axis][run % kLanes] = features_[run][axis];
    }
  }

  // Draws each initial centre with a probability proportional to the square of its distance from the nearest earlier
  // one. It stops early once every run coincides with a centre.
  void draw_centres(size_t count, RandomStream random) {
    std::vector<float> squares(features_.size(), std::numeric_limits<float>::max());
    std::vector<double> sums(features_.size());
    auto run = static_cast<size_t>(random.uniform() * static_cast<double>(features_.size()));
    for (centres_ = {features_[run]}; centres_.size() < count; centres_.push_back(features_[run])) {
      assign(std::span(centres_).last(1));
      double sum = 0;
      for (size_t k = 0; k < features_.size(); ++k) {
        squares[k] = std::min(squares[k], distance(k) * distance(k));
        sums[k] = sum += squares[k];
      }
      if (sum == 0) break;
      run = static_cast<size_t>(std::ranges::lower_bound(sums, random.uniform() * sum) - sums.begin());
    }
    assign(centres_);
  }

  void update_centres() {
    std::vector<TrajectoryFeatures> sums(centres_.size());
    std::vector<float> weight_sums(centres_.size());
    for (size_t run = 0; run < features_.size(); ++run) {
      const float run_weight = weiszfeld_weight(run);
      for (size_t axis = 0; axis < 4; ++axis) sums[nearest(run)][axis] += run_weight * features_[run][axis];
      weight_sums[nearest(run)] += run_weight;
    }
    for (size_t k = 0; k < centres_.size(); ++k) {
      for (size_t axis = 0; axis < 4 && weight_sums[k] > 0; ++axis) centres_[k][axis] = sums[k][axis] / weight_sums[k];
    }
    assign(centres_);
  }

  // Takes one more step of the iteration, on the whole trajectories. A cluster that has lost all its runs gives no
  // mode.
  [[nodiscard]] std::vector<TrajectoryMode> modes() const {
    std::vector<TrajectoryMode> modes(centres_.size(), {0, std::vector<Vec2>(times_)});
    std::vector<double> weight_sums(centres_.size());
    for (size_t run = 0; run < features_.size(); ++run) {
      const double run_weight = weiszfeld_weight(run);
      TrajectoryMode& mode = modes[nearest(run)];
      for (size_t time = 0; time < times_; ++time) {
        mode.trajectory[time] += run_weight * (trajectories_[run * times_ + time] - trajectories_[time]);
      }
      weight_sums[nearest(run)] += run_weight;
      ++mode.weight;
    }
    for (size_t k = 0; k < modes.size(); ++k) {
      if (weight_sums[k] == 0) continue;
      modes[k].weight /= static_cast<double>(features_.size());
      for (size_t time = 0; time < times_; ++time)
        modes[k].trajectory[time] = trajectories_[time] + modes[k].trajectory[time] / weight_sums[k];
    }
    std::erase_if(modes, [](const TrajectoryMode& mode) { return mode.weight == 0; });
    return modes;
  }

 private:
  void assign(std::span<const TrajectoryFeatures> centres) {
    HWY_DYNAMIC_DISPATCH(find_nearest_centres)(blocks_, centres);
  }

  [[nodiscard]] size_t nearest(size_t run) const {
    return static_cast<size_t>(static_cast<int>(blocks_[run / kLanes].nearest[run % kLanes]));
  }
  [[nodiscard]] float distance(size_t run) const { return blocks_[run / kLanes].distance[run % kLanes]; }

  // Returns a run's weight in Weiszfeld's iteration. The softening keeps a centre from sticking to the run that it
  // started on.
  [[nodiscard]] float weiszfeld_weight(size_t run) const {
    constexpr float kSofteningMetres = 0.1F;
    return 1 / (distance(run) + kSofteningMetres);
  }

  std::span<const Vec2> trajectories_;
  size_t times_;
  std::vector<TrajectoryFeatures> features_;
  std::vector<TrajectoryFeatureBlock> blocks_;
  std::vector<TrajectoryFeatures> centres_;
};

}  // namespace

std::vector<TrajectoryMode> cluster_trajectories(std::span<const Vec2> trajectories, size_t times, size_t count,
                                                 RandomStream random) {
  constexpr int kRounds = 10;
  TrajectoryClusters clusters(trajectories, times);
  clusters.draw_centres(count, random);
  for (int round = 0; round < kRounds; ++round) clusters.update_centres();
  std::vector<TrajectoryMode> modes = clusters.modes();
  std::ranges::stable_sort(modes, std::greater(), &TrajectoryMode::weight);
  modes.resize(count, {0, modes.front().trajectory});
  return modes;
}

}  // namespace crowdcheck
#endif
