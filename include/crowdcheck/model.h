// A model of your own: anything that can say what happens next, and give its state as named values.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "crowdcheck/common.h"

namespace crowdcheck::v1 {

// The random numbers of one step of one run. It also serves as the generator of <random>'s distributions.
class CROWDCHECK_API Random {
 public:
  using result_type = uint64_t;

  Random(uint64_t seed, uint64_t run, uint32_t step = 0);

  double uniform();  // The number is uniform on (0, 1).
  double normal();   // The number is normal, with mean 0 and standard deviation 1.

  result_type operator()();
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }

 private:
  uint64_t key_;
  uint32_t step_;
  uint32_t drawn_ = 0;
};

// One run, used by one thread at a time.
//
// All of its randomness has to come from the Random that it is handed, which lasts for that call alone. Then results
// depend on the seed and not on the threads, and splitting can branch a run by handing it other numbers.
class CROWDCHECK_API Run {
 public:
  virtual ~Run() = default;

  // Moves to the next state.
  virtual void step(Random& random) = 0;

  // Returns the present value of the name at this index in Signature::numbers, or NaN where it is undefined.
  [[nodiscard]] virtual double number(size_t /*index*/) const { throw Error("this model does not define number()"); }

  // Does the same for Signature::truths.
  [[nodiscard]] virtual bool truth(size_t /*index*/) const { throw Error("this model does not define truth()"); }
};

struct Signature {
  std::vector<std::string> numbers = {};  // The names that formulas may use.
  std::vector<std::string> truths = {};
  double step = 1;                      // Seconds between states.
  std::optional<double> duration = {};  // Where operators without a bound end.
  std::string kind = "custom";          // What the JSON calls the model.
};

// All threads use one model at once. What it or its runs throw ends the check, and reaches the caller.
class CROWDCHECK_API Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual Signature signature() const = 0;

  // Returns a run at its first state. The same run may be started more than once.
  [[nodiscard]] virtual std::unique_ptr<Run> start(Random& random) const = 0;
};

// Shows `visit` the very run that a check samples under this seed and number, such as a counterexample, state by
// state until it returns false.
CROWDCHECK_API void replay(const Model& model, uint64_t seed, uint64_t run,
                           const std::function<bool(double time, const Run& state)>& visit);

}  // namespace crowdcheck::v1
