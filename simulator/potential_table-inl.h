// PotentialTable::slopes on all lanes.
#if defined(CROWDCHECK_SIMULATOR_POTENTIAL_TABLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_POTENTIAL_TABLE_INL_H
#undef CROWDCHECK_SIMULATOR_POTENTIAL_TABLE_INL_H
#else
#define CROWDCHECK_SIMULATOR_POTENTIAL_TABLE_INL_H
#endif

#include "base/wide-inl.h"
#include "simulator/potential_table.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct WideCoordinates {
  Wide minor;
  Wide along;
  Wide across;
};

// The first of the two nodes on either side of a value, as a whole number, and the weight of the second.
struct WideNodePair {
  Wide first;
  Wide share;
};

HWY_INLINE WideNodePair nodes_about(const PotentialTable::Axis& axis, const Wide& value) {
  const Wide raw = (value - static_cast<float>(axis.first)) * static_cast<float>(1 / axis.spacing);
  // The comparison is also false for NaN, so no lane can read outside the table.
  const Wide place = min(only(raw > 0.0F, raw), static_cast<float>(axis.nodes - 1));
  Wide whole;
  CROWDCHECK_EACH_PART whole.part[k] = hn::ConvertTo(FloatTag(), hn::ConvertTo(IntTag(), place.part[k]));
  const Wide first = min(whole, static_cast<float>(axis.nodes - 2));
  return {first, place - first};
}

HWY_INLINE Wide between(const Wide& first, const Wide& second, const Wide& share) {
  return mul_add(share, second - first, first);
}

// Interpolates between values[index] and values[index + stride].
HWY_INLINE Wide read_between(const float* values, const Wide& index, int stride, const Wide& share) {
  Wide first;
  Wide second;
  CROWDCHECK_EACH_PART {
    const auto whole = hn::ConvertTo(IntTag(), index.part[k]);
    first.part[k] = hn::GatherIndex(FloatTag(), values, whole);
    second.part[k] = hn::GatherIndex(FloatTag(), values + stride, whole);
  }
  return between(first, second, share);
}

HWY_INLINE Wide line_slope(const float* values, const Wide& minor) {
  const WideNodePair nodes = nodes_about(PotentialTable::kMinorAxis, minor);
  return read_between(values, nodes.first, 1, nodes.share);
}

// It is not inlined: its 24 gathers cost far more than a call, and they would be compiled eight times over.
inline HWY_NOINLINE void planar_slopes(const float* values, const WideCoordinates& place, const Wide& distance,
                                       WideCoordinates& slopes) {
  constexpr int kColumn = 3;
  constexpr int kRow = kColumn * PotentialTable::kFloorAxis.nodes;
  constexpr int kLayer = kRow * PotentialTable::kFloorAxis.nodes;
  const WideNodePair layers = nodes_about(PotentialTable::kShortfallAxis, distance - place.minor);
  const WideNodePair rows = nodes_about(PotentialTable::kFloorAxis, place.across);
  const WideNodePair columns = nodes_about(PotentialTable::kFloorAxis, place.along);
  const Wide index = float{kLayer} * layers.first + float{kRow} * rows.first + float{kColumn} * columns.first;
  for (Wide* slope : {&slopes.minor, &slopes.along, &slopes.across}) {
    const Wide lower = between(read_between(values, index, kColumn, columns.share),
                               read_between(values + kRow, index, kColumn, columns.share), rows.share);
    const Wide upper = between(read_between(values + kLayer, index, kColumn, columns.share),
                               read_between(values + kLayer + kRow, index, kColumn, columns.share), rows.share);
    *slope = between(lower, upper, layers.share);
    ++values;
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
