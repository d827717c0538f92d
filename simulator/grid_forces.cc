// The law between strangers in a large crowd. Each run is taken by itself, sixteen neighbouring people at a time
// against each of those near them, so the cost is linear in the crowd however the runs differ.

#include "simulator/motion.h"
#include "simulator/prefetch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/grid_forces.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/geometry-inl.h"
#include "simulator/laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

class GridForces {
 public:
  GridForces(Motion& motion, size_t lane) : motion_(motion), lane_(lane), grid_(motion.neighbours.grids[lane]) {
    const size_t stride = ((grid_.size() / kLanes + 2) | 1U) * kLanes;
    motion.grid_columns.resize(std::max(motion.grid_columns.size(), kGridFields * stride));
    for (size_t field = 0; field < kGridFields; ++field) columns_[field] = &motion.grid_columns[field * stride];
    if (motion.grid_fields() == kGridFields) gather(std::make_index_sequence<kGridFields>());
    if (motion.grid_fields() == kFieldsIfUnfused) gather(std::make_index_sequence<kFieldsIfUnfused>());
    if (motion.grid_fields() != kFieldsIfAlike) return;
    gather(std::make_index_sequence<kFieldsIfAlike>());
    std::fill_n(columns_[kRadius], stride, motion.crowd.common_radius);
    std::fill_n(columns_[kInverseMass], stride, motion.common_inverse_mass);
    for (uint32_t place = 0; place < stride; ++place) columns_[kGroup][place] = std::bit_cast<float>(place);
  }

  template <typename WideLaw>
  void add(const WideLaw law) {
    std::vector<std::array<float, 2>>& results = motion_.grid_results[lane_];
    results.resize(motion_.crowd.active.size());
    for (const Grid::Block& block : grid_.blocks()) {
      list_screens(block);
      const Wide2 total = sum(block, law);
      Floats2 accelerations;
      store(total, accelerations);
      for (uint32_t place = block.own.first; place < block.own.end; ++place) {
        results[grid_.ranks()[place]] = {accelerations.x[place - block.own.first],
                                         accelerations.y[place - block.own.first]};
      }
    }
  }

 private:
  template <size_t... kFields>
  void gather(std::index_sequence<kFields...> /*fields*/) {
    const std::array<float*, kGridFields> columns = columns_;
    const float* const records = motion_.grid_records_of(lane_);
    prefetch(std::span(records, sizeof...(kFields) * motion_.crowd.active.size()));
    size_t place = 0;
    for (const uint32_t rank : grid_.ranks()) {
      ((columns[kFields][place] = records[rank * sizeof...(kFields) + kFields]), ...);
      ++place;
    }
  }

  static HWY_INLINE Wide sixteen(const float* from) { return load_unaligned(from); }
  static HWY_INLINE Wide one(const float* from) { return *from; }

  template <Wide (*kRead)(const float*)>
  [[nodiscard]] HWY_INLINE WideAgent agent(size_t place) const {
    return {{kRead(grid_.x() + place), kRead(grid_.y() + place)},
            {kRead(columns_[kVelocityX] + place), kRead(columns_[kVelocityY] + place)},
            {kRead(columns_[kHeadingX] + place), kRead(columns_[kHeadingY] + place)},
            kRead(columns_[kRadius] + place),
            kRead(columns_[kInverseMass] + place),
            kRead(columns_[kHalo] + place),
            kRead(columns_[kHeft] + place)};
  }

  template <typename WideLaw>
  HWY_INLINE Wide2 sum(const Grid::Block& block, const WideLaw& law) {
    const WideAgent self = agent<sixteen>(block.own.first);
    const WideWords group = as_words(sixteen(columns_[kGroup] + block.own.first));
    const Wide contact_reach = motion_.contact_reach;
    const std::span<const int> screens = motion_.grid_screens;
    const std::span<const uint32_t> places =
        motion_.neighbours.near_block(lane_, static_cast<size_t>(&block - grid_.blocks().data()));
    LaneMask* const touches = motion_.grid_touches.data();
    Wide2 total = {0.0F, 0.0F};
    Wide2 unused = total;
    for (size_t k = 0; k < places.size(); ++k) {
      const WideAgent other = agent<one>(places[k]);
      const Separation apart = separation(self.at, other.at);
      WideMask felt = !same(group, as_words(one(columns_[kGroup] + places[k])));
      WideMask touching = apart.distance < contact_reach;
      for (const int wall : screens) {
        const WideMask in_sight = !separates(motion_.site->walls()[wall], self.at, other.at);
        felt = felt & in_sight;
        touching = touching & in_sight;
      }
      touches[k] = lanes_of(touching);
      law.add(self, other, apart, felt, total, unused);
    }
    // A pair is listed by the one who comes first in the grid.
    for (size_t k = places.size(); k-- > 0 && places[k] > block.own.first;) {
      const LaneMask which = touches[k] & first_lanes(std::min(places[k], block.own.end) - block.own.first);
      if (which != 0) list_close(block.own, places[k], which);
    }
    return total;
  }

  // Lists the pairs that could come to touch at about their present velocities.
  void list_close(Stretch own, uint32_t other, LaneMask which) {
    constexpr float kChangeInStep = 0.05F;
    const auto difference = [&](const float* column, uint32_t place) { return column[place] - column[other]; };
    for (const size_t k : EachLane(which)) {
      const uint32_t place = own.first + static_cast<uint32_t>(k);
      const Vec2 now = {difference(grid_.x(), place), difference(grid_.y(), place)};
      const Vec2 then =
          now + motion_.dt * Vec2{difference(columns_[kVelocityX], place), difference(columns_[kVelocityY], place)};
      const double near = columns_[kRadius][place] + columns_[kRadius][other] + kContactMargin + kChangeInStep;
      if (std::min(crowdcheck::dot(now, now), crowdcheck::dot(then, then)) >= near * near) continue;
      motion_.close_pairs.push_back({slot_at(place), slot_at(other), lane_bit(lane_)});
    }
  }

  // The walls near a block that have people on both sides.
  void list_screens(const Grid::Block& block) {
    std::vector<int>& screens = motion_.grid_screens;
    screens.clear();
    if (!motion_.has_screens) return;
    Box box = {at(block.own.first), at(block.own.first)};
    for (uint32_t place = block.own.first; place < block.own.end; ++place) box.include(at(place));
    motion_.site->walls().append_near(box.grown(grid_.reach()), screens);
    std::erase_if(screens, [&](int wall) {
      const Screen& sides = motion_.wall_sides[static_cast<size_t>(wall)];
      return !has_lane(sides.left & sides.right, lane_);
    });
  }

  [[nodiscard]] Vec2 at(uint32_t place) const { return {grid_.x()[place], grid_.y()[place]}; }
  [[nodiscard]] int slot_at(uint32_t place) const { return motion_.crowd.active[grid_.ranks()[place]]; }

  Motion& motion_;
  size_t lane_;
  const Grid& grid_;
  std::array<float*, kGridFields> columns_ = {};
};

struct AddInGrids {
  Motion& motion;

  template <typename WideLaw>
  void operator()(const WideLaw& law) const {
    for (size_t lane = 0; lane < kLanes; ++lane) GridForces(motion, lane).add(law);
  }
};

void grid_kernel(Motion& motion) { with_law(motion, AddInGrids{motion}); }

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(grid_kernel);

// The state is read and written in one pass each way: a pass for each run would fetch all of it sixteen times.
void add_grid_forces(Motion& motion) {
  const std::vector<int>& active = motion.crowd.active;
  const size_t fields = motion.grid_fields();
  motion.grid_records.resize(kLanes * fields * ((active.size() + 2 * kPeopleAhead) | 1U));
  std::array<float*, kLanes> records = {};
  for (size_t lane = 0; lane < kLanes; ++lane) records[lane] = motion.grid_records_of(lane);
  for (size_t rank = 0; rank < active.size(); ++rank) {
    const int later = active[std::min(rank + kPeopleAhead, active.size() - 1)];
    prefetch_objects(motion.crowd[later].velocity, motion.crowd[later].present, motion.drive(later).heading);
    if (fields > kFieldsIfAlike)
      prefetch_objects(motion.crowd[later].radius, motion.crowd[later].group, motion.drive(later).inverse_mass);
    const Body& body = motion.crowd[active[rank]];
    const Drive& drive = motion.drive(active[rank]);
    for (const size_t lane : EachLane(body.present)) {
      float* const record = records[lane] + rank * fields;
      hwy::Prefetch(record + 2 * kPeopleAhead * fields);
      record[kVelocityX] = body.velocity.x[lane];
      record[kVelocityY] = body.velocity.y[lane];
      record[kHeadingX] = drive.heading.x[lane];
      record[kHeadingY] = drive.heading.y[lane];
      if (fields == kFieldsIfAlike) continue;
      record[kRadius] = body.radius[lane];
      record[kInverseMass] = drive.inverse_mass[lane];
      record[kGroup] = std::bit_cast<float>(body.group[lane]);
      if (fields == kFieldsIfUnfused) continue;
      record[kHalo] = drive.halo[lane];
      record[kHeft] = drive.heft[lane];
    }
  }
  motion.close_pairs.clear();
  motion.grid_touches.resize(active.size());
  HWY_DYNAMIC_DISPATCH(grid_kernel)(motion);
  for (size_t rank = 0; rank < active.size(); ++rank) {
    const int later = active[std::min(rank + kPeopleAhead, active.size() - 1)];
    prefetch_objects(motion.drive(later).acceleration);
    Floats2& acceleration = motion.drive(active[rank]).acceleration;
    // What this adds where someone is absent is stale but finite, and is never used.
    prefetch_objects(motion.grid_results[rank % kLanes][std::min(rank + 2 * kLanes, active.size() - 1)],
                     motion.grid_results[rank % kLanes][std::min(rank + 5 * kLanes / 2, active.size() - 1)]);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      acceleration.x[lane] += motion.grid_results[lane][rank][0];
      acceleration.y[lane] += motion.grid_results[lane][rank][1];
    }
  }
}

}  // namespace crowdcheck
#endif
