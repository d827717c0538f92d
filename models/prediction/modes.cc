#include "models/prediction/modes.h"

#include <algorithm>
#include <array>
#include <limits>

#include "base/lanes.h"

#ifndef CROWDCHECK_MODES_TYPES
#define CROWDCHECK_MODES_TYPES
namespace crowdcheck {

// The middle and last points of a trajectory. They are relative to those of the first run, so that single precision is
// enough.
using PathKey = std::array<float, 4>;

// The features of kLanes runs, with the centre that is nearest to each and the distance to it.
struct PathKeyBlock {
  std::array<Floats, 4> keys{};
  Floats nearest{};  // The index of a centre.
  Floats distance{};
};

}  // namespace crowdcheck
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/prediction/modes.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

void find_nearest_centres(std::span<PathKeyBlock> blocks, std::span<const PathKey> centres) {
  for (PathKeyBlock& block : blocks) {
    const Wide2 middle = {block.keys[0], block.keys[1]};
    const Wide2 last = {block.keys[2], block.keys[3]};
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

class PathClusters {
 public:
  PathClusters(std::span<const Vec2> paths, size_t times)
      : paths_(paths), times_(times), keys_(paths.size() / times), blocks_((keys_.size() + kLanes - 1) / kLanes) {
    for (size_t run = 0; run < keys_.size(); ++run) {
      const Vec2 middle = paths[run * times + (times - 1) / 2] - paths[(times - 1) / 2];
      const Vec2 last = paths[run * times + times - 1] - paths[times - 1];
      keys_[run] = {static_cast<float>(middle.x), static_cast<float>(middle.y), static_cast<float>(last.x),
                    static_cast<float>(last.y)};
      for (size_t axis = 0; axis < 4; ++axis) blocks_[run / kLanes].keys[axis][run % kLanes] = keys_[run][axis];
    }
  }

  // Draws each initial centre with a probability proportional to the square of its distance from the nearest earlier
  // one. It stops early once every run coincides with a centre.
  void seed(size_t count, RandomStream random) {
    std::vector<float> squares(keys_.size(), std::numeric_limits<float>::max());
    std::vector<double> sums(keys_.size());
    auto run = static_cast<size_t>(random.uniform() * static_cast<double>(keys_.size()));
    for (centres_ = {keys_[run]}; centres_.size() < count; centres_.push_back(keys_[run])) {
      assign(std::span(centres_).last(1));
      double sum = 0;
      for (size_t k = 0; k < keys_.size(); ++k) {
        squares[k] = std::min(squares[k], distance(k) * distance(k));
        sums[k] = sum += squares[k];
      }
      if (sum == 0) break;
      run = static_cast<size_t>(std::ranges::lower_bound(sums, random.uniform() * sum) - sums.begin());
    }
    assign(centres_);
  }

  void improve() {
    std::vector<PathKey> sums(centres_.size());
    std::vector<float> pulls(centres_.size());
    for (size_t run = 0; run < keys_.size(); ++run) {
      const float pull = pull_of(run);
      for (size_t axis = 0; axis < 4; ++axis) sums[nearest(run)][axis] += pull * keys_[run][axis];
      pulls[nearest(run)] += pull;
    }
    for (size_t k = 0; k < centres_.size(); ++k) {
      for (size_t axis = 0; axis < 4 && pulls[k] > 0; ++axis) centres_[k][axis] = sums[k][axis] / pulls[k];
    }
    assign(centres_);
  }

  // Takes one more step of the iteration, on the whole trajectories. A cluster that has lost all its runs gives no
  // mode.
  [[nodiscard]] std::vector<PathMode> modes() const {
    std::vector<PathMode> modes(centres_.size(), {0, std::vector<Vec2>(times_)});
    std::vector<double> pulls(centres_.size());
    for (size_t run = 0; run < keys_.size(); ++run) {
      const double pull = pull_of(run);
      PathMode& mode = modes[nearest(run)];
      for (size_t time = 0; time < times_; ++time) {
        mode.path[time] += pull * (paths_[run * times_ + time] - paths_[time]);
      }
      pulls[nearest(run)] += pull;
      ++mode.weight;
    }
    for (size_t k = 0; k < modes.size(); ++k) {
      if (pulls[k] == 0) continue;
      modes[k].weight /= static_cast<double>(keys_.size());
      for (size_t time = 0; time < times_; ++time) modes[k].path[time] = paths_[time] + modes[k].path[time] / pulls[k];
    }
    std::erase_if(modes, [](const PathMode& mode) { return mode.weight == 0; });
    return modes;
  }

 private:
  void assign(std::span<const PathKey> centres) { HWY_DYNAMIC_DISPATCH(find_nearest_centres)(blocks_, centres); }

  [[nodiscard]] size_t nearest(size_t run) const {
    return static_cast<size_t>(static_cast<int>(blocks_[run / kLanes].nearest[run % kLanes]));
  }
  [[nodiscard]] float distance(size_t run) const { return blocks_[run / kLanes].distance[run % kLanes]; }

  // Returns a run's weight in Weiszfeld's iteration. The softening keeps a centre from sticking to the run that it
  // started on.
  [[nodiscard]] float pull_of(size_t run) const {
    constexpr float kSofteningMetres = 0.1F;
    return 1 / (distance(run) + kSofteningMetres);
  }

  std::span<const Vec2> paths_;
  size_t times_;
  std::vector<PathKey> keys_;
  std::vector<PathKeyBlock> blocks_;
  std::vector<PathKey> centres_;
};

}  // namespace

std::vector<PathMode> condense_paths(std::span<const Vec2> paths, size_t times, size_t count, RandomStream random) {
  constexpr int kRounds = 10;
  PathClusters clusters(paths, times);
  clusters.seed(count, random);
  for (int round = 0; round < kRounds; ++round) clusters.improve();
  std::vector<PathMode> modes = clusters.modes();
  std::ranges::stable_sort(modes, std::greater(), &PathMode::weight);
  modes.resize(count, {0, modes.front().path});
  return modes;
}

}  // namespace crowdcheck
#endif
