// PotentialTable::slopes on all lanes.
#if defined(CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_TABLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_TABLE_INL_H
#undef CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_TABLE_INL_H
#else
#define CROWDCHECK_SIMULATOR_LAWS_POTENTIAL_TABLE_INL_H
#endif

#include "base/wide-inl.h"
#include "simulator/laws/potential_table.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

struct WideCoordinates {
  Wide minor;
  Wide along;
  Wide across;
};

// The first of the two nodes on either side of a value, as a whole number, and the weight of the second.
struct WideInterpolationNodes {
  Wide first;
  Wide fraction;
};

HWY_INLINE WideInterpolationNodes interpolation_nodes(const PotentialTable::TableAxis& axis, const Wide& value) {
  const Wide raw = (value - static_cast<float>(axis.first)) * static_cast<float>(1 / axis.spacing);
  // The comparison is also false for NaN, so no lane can read outside the table.
  const Wide place = min(zero_unless(raw > 0.0F, raw), static_cast<float>(axis.nodes - 1));
  Wide whole;
  CROWDCHECK_EACH_PART whole.part[k] = hn::ConvertTo(FloatTag(), hn::ConvertTo(IntTag(), place.part[k]));
  const Wide first = min(whole, static_cast<float>(axis.nodes - 2));
  return {first, place - first};
}

HWY_INLINE Wide interpolate(const Wide& first, const Wide& second, const Wide& fraction) {
  return mul_add(fraction, second - first, first);
}

// Interpolates between values[index] and values[index + stride].
HWY_INLINE Wide gather_and_interpolate(const float* values, const Wide& index, int stride, const Wide& fraction) {
  Wide first;
  Wide second;
  CROWDCHECK_EACH_PART {
    const auto whole = hn::ConvertTo(IntTag(), index.part[k]);
    first.part[k] = hn::GatherIndex(FloatTag(), values, whole);
    second.part[k] = hn::GatherIndex(FloatTag(), values + stride, whole);
  }
  return interpolate(first, second, fraction);
}

HWY_INLINE Wide line_slope(const float* values, const Wide& minor) {
  const WideInterpolationNodes nodes = interpolation_nodes(PotentialTable::kMinorAxis, minor);
  return gather_and_interpolate(values, nodes.first, 1, nodes.fraction);
}

// It is not inlined: its 24 gathers cost far more than a call, and they would be compiled eight times over.
inline HWY_NOINLINE void planar_slopes(const float* values, const WideCoordinates& place, const Wide& distance,
                                       WideCoordinates& slopes) {
  constexpr int kColumn = 3;
  constexpr int kRow = kColumn * PotentialTable::kFloorAxis.nodes;
  constexpr int kLayer = kRow * PotentialTable::kFloorAxis.nodes;
  const WideInterpolationNodes layers = interpolation_nodes(PotentialTable::kShortfallAxis, distance - place.minor);
  const WideInterpolationNodes rows = interpolation_nodes(PotentialTable::kFloorAxis, place.across);
  const WideInterpolationNodes columns = interpolation_nodes(PotentialTable::kFloorAxis, place.along);
  const Wide index = float{kLayer} * layers.first + float{kRow} * rows.first + float{kColumn} * columns.first;
  for (Wide* slope : {&slopes.minor, &slopes.along, &slopes.across}) {
    const Wide lower =
        interpolate(gather_and_interpolate(values, index, kColumn, columns.fraction),
                    gather_and_interpolate(values + kRow, index, kColumn, columns.fraction), rows.fraction);
    const Wide upper =
        interpolate(gather_and_interpolate(values + kLayer, index, kColumn, columns.fraction),
                    gather_and_interpolate(values + kLayer + kRow, index, kColumn, columns.fraction), rows.fraction);
    *slope = interpolate(lower, upper, layers.fraction);
    ++values;
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
