// Makes a table fail to compile when one of its rows leaves out a field.
#pragma once

namespace crowdcheck {

// Use it as a field's default, as in `bool reads_costs = required<bool>();`. It is neither constexpr nor defined, so a
// row of a constexpr table that falls back on the default is a compile error.
template <typename Field>
Field required();

}  // namespace crowdcheck
