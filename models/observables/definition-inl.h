// Turns the definition of an observable into a row of the table, and refuses at compile time one that lacks a part.
//
// A definition is a struct with a `static constexpr ObservableTraits kTraits` and the static function that its result
// calls for:
//
//   a number        Wide number(const ObservableCall&)
//   a truth value   LaneMask truth(const ObservableCall&)
//   a set           void members(const ObservableCall&, logic::SetMembers& out)
//   a point         MovingPoint point(const ObservableCall&)
//   anything else   resolve() or rewrite(), as in the struct Observable, which also lists the other optional hooks
//
// If it says `using Sensor = ...`, then number() or truth() takes that sensor as a second argument. If a number's first
// parameter is a person, it is made undefined wherever that person is absent. A number may have two more functions:
//
//   Rescaling rescaling(const ObservableCall&)   gives a last step, the same for all rows, in double precision.
//   bool has_shortcut(const ObservableCall&)     says, for all rows, that `Wide shortcut(const ObservableCall&)` gives
//                                                the value more cheaply than the cache would. It is not rescaled.
#if defined(CROWDCHECK_MODELS_OBSERVABLES_DEFINITION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CROWDCHECK_MODELS_OBSERVABLES_DEFINITION_INL_H
#undef CROWDCHECK_MODELS_OBSERVABLES_DEFINITION_INL_H
#else
#define CROWDCHECK_MODELS_OBSERVABLES_DEFINITION_INL_H
#endif

#include <array>
#include <concepts>

#include "models/observables/call-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// A last step, `value / divisor + shift`, for a result that would lose digits as a float.
struct Rescaling {
  double divisor = 1;
  double shift = 0;
};

// The loops over the rows of a scope, into which a definition's functions are inlined. `Sensors` is the definition's
// sensor, or nothing.
template <typename Definition, typename... Sensors>
struct RowLoops {
  static void numbers(ObserverContext& context, const logic::Term& term, const logic::TermScope& scope,
                      std::span<Numbers> out) {
    const ObservableCall first = {context, term, scope, 0};
    if constexpr (requires { &Definition::has_shortcut; }) {
      constexpr bool kRescales = requires { &Definition::rescaling; };
      static_assert(!kRescales, "the values of a shortcut are not rescaled, so a definition cannot have both");
      if (Definition::has_shortcut(first)) {
        for (size_t row = 0; row < out.size(); ++row) {
          const ObservableCall call = {context, term, scope, row};
          const LaneMask present = subject_lanes(call);
          store(if_present(present, Definition::shortcut(call)), out[row]);
        }
        return;
      }
    }
    number_rows(first, out, context.sensors.find<Sensors>()...);
    if constexpr (requires { &Definition::rescaling; }) rescale(Definition::rescaling(first), out);
  }

  static void truths(ObserverContext& context, const logic::Term& term, const logic::TermScope& scope,
                     std::span<LaneMask> out) {
    truth_rows({context, term, scope, 0}, out, context.sensors.find<Sensors>()...);
  }

 private:
  static constexpr bool kIsOfPerson = Definition::kTraits.parameters[0].accepts == logic::kMember;

  // The lanes in which the person whom the number is about is present. Reading them before the number is computed lets
  // the compiler look the person up once.
  static HWY_INLINE LaneMask subject_lanes(const ObservableCall& call) {
    return kIsOfPerson ? call.body(0).present : kAllLanes;
  }

  static HWY_INLINE Wide if_present(LaneMask present, const Wide& value) {
    return kIsOfPerson ? defined_in(present, value) : value;
  }

  static HWY_INLINE void number_rows(ObservableCall call, std::span<Numbers> out, Sensors&... sensors) {
    const uint64_t revision = call.crowd().revision;
    ObservableCache::TermValues* cached = nullptr;
    if (Definition::kTraits.caching == ObservableCaching::kPerState && revision != 0)
      cached = call.context.cache.find(call.term);
    for (; call.row < out.size(); ++call.row) {
      ObservableCache::CachedValue* const entry = cached != nullptr ? &cached->entry(call.scope, call.row) : nullptr;
      if (entry != nullptr && entry->revision == revision) {
        store(Wide(entry->lanes), out[call.row]);
        continue;
      }
      const LaneMask present = subject_lanes(call);
      const Wide value = if_present(present, Definition::number(call, sensors...));
      if (entry != nullptr) {
        entry->revision = revision;
        store(value, entry->lanes);
      }
      store(value, out[call.row]);
    }
  }

  static HWY_INLINE void truth_rows(ObservableCall call, std::span<LaneMask> out, Sensors&... sensors) {
    for (; call.row < out.size(); ++call.row) out[call.row] = Definition::truth(call, sensors...);
  }

  static HWY_INLINE void rescale(Rescaling rescaling, std::span<Numbers> out) {
    if (rescaling.divisor == 1 && rescaling.shift == 0) return;
    for (Numbers& values : out) {
      for (double& value : values) value = value / rescaling.divisor + rescaling.shift;
    }
  }
};

template <typename Definition, typename... Sensors>
consteval ObservableKernels kernels_with_sensors() {
  constexpr logic::Sorts kResult = Definition::kTraits.result;
  ObservableKernels kernels;
  if constexpr (kResult == logic::kNumber) {
    static_assert(Definition::kTraits.range.has_value(), "a number must state its range");
    static_assert(Definition::kTraits.caching.has_value(), "a number must state its caching");
    kernels.numbers = &RowLoops<Definition, Sensors...>::numbers;
  } else if constexpr (kResult == logic::kTruth) {
    kernels.truths = &RowLoops<Definition, Sensors...>::truths;
  } else if constexpr ((kResult & logic::kSet) != 0) {
    kernels.members = &Definition::members;
  } else if constexpr (kResult == kPointSort) {
    kernels.point = &Definition::point;
  } else {
    // The row of a definition whose first parameter is a label takes its resolve(), and does not compile without it.
    constexpr bool kResolves = Definition::kTraits.parameters[0].accepts == logic::kLabel;
    constexpr bool kRewrites = requires { &Definition::rewrite; };
    static_assert(kResolves || kRewrites, "an observable with this result needs a label to resolve(), or rewrite()");
  }
  return kernels;
}

template <typename Definition>
consteval ObservableKernels kernels_for() {
  if constexpr (requires { typename Definition::Sensor; }) {
    return kernels_with_sensors<Definition, typename Definition::Sensor>();
  } else {
    return kernels_with_sensors<Definition>();
  }
}

template <typename Definition>
consteval Observable table_row_for() {
  static_assert(!Definition::kTraits.name.empty(), "an observable must state its name");
  static_assert(Definition::kTraits.result != 0, "an observable must state its result");
  Observable row = {Definition::kTraits};
  if constexpr (requires { typename Definition::Sensor; }) row.install_sensor = &Definition::Sensor::install;
  if constexpr (Definition::kTraits.parameters[0].accepts == logic::kLabel) row.resolve = &Definition::resolve;
  if constexpr (requires { &Definition::rewrite; }) row.rewrite = &Definition::rewrite;
  if constexpr (requires { &Definition::pairwise; }) row.pairwise = &Definition::pairwise;
  if constexpr (requires { &Definition::after_leaving; }) row.after_leaving = &Definition::after_leaving;
  return row;
}

// The definitions of the first `kFiles` files of the table.
template <int kFiles, typename... Definitions>
struct DefinitionList {
  static constexpr int kFileCount = kFiles;

  template <typename... More>
  using WithFile = DefinitionList<kFiles + 1, Definitions..., More...>;

  static consteval std::array<Observable, sizeof...(Definitions)> rows() { return {table_row_for<Definitions>()...}; }
  static consteval std::array<ObservableKernels, sizeof...(Definitions)> kernels() {
    return {kernels_for<Definitions>()...};
  }
};

// Including a file is enough to put its definitions in the table. File number n declares an overload of
// definitions_up_to(FileRank<n>), whose return type lists the definitions so far. Each rank derives from the one below,
// so overload resolution with the highest rank picks the latest overload. None of them is ever called.
template <int kRank>
struct FileRank : FileRank<kRank - 1> {};
template <>
struct FileRank<0> {};
using HighestFileRank = FileRank<200>;
DefinitionList<0> definitions_up_to(FileRank<0>);

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#ifndef CROWDCHECK_ADD_OBSERVABLES
#define CROWDCHECK_DEFINITIONS_SO_FAR decltype(definitions_up_to(HighestFileRank()))

// Each file of the table uses this once, after its definitions, to name them.
#define CROWDCHECK_ADD_OBSERVABLES(...)                                   \
  CROWDCHECK_DEFINITIONS_SO_FAR::WithFile<__VA_ARGS__> definitions_up_to( \
      FileRank<CROWDCHECK_DEFINITIONS_SO_FAR::kFileCount + 1>)

// These two enclose the table. They count the lines between them, so as to notice a file that has added nothing.
#define CROWDCHECK_BEGIN_OBSERVABLE_TABLE              \
  namespace crowdcheck::HWY_NAMESPACE {                \
  inline constexpr int kFirstTableLine = __LINE__ + 1; \
  }
#define CROWDCHECK_END_OBSERVABLE_TABLE                                                                  \
  namespace crowdcheck::HWY_NAMESPACE {                                                                  \
  using AllDefinitions = CROWDCHECK_DEFINITIONS_SO_FAR;                                                  \
  static_assert(AllDefinitions::kFileCount == __LINE__ - kFirstTableLine,                                \
                "each line of the table must include a file that uses CROWDCHECK_ADD_OBSERVABLES once"); \
  }
#endif

#endif
