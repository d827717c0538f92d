// Presents a table of signals as states. Each column is a named number, and there are no people.

#include <algorithm>
#include <stdexcept>

#include "base/state_time.h"
#include "models/recordings/recording.h"

namespace crowdcheck {
namespace {

class SignalRecording final : public Recording, logic::Vocabulary, logic::State {
 public:
  explicit SignalRecording(Signals signals) : signals_(std::move(signals)) {
    for (const std::string& name : signals_.names) {
      entities_.push_back({name, logic::kNumber, static_cast<int>(entities_.size()), "signal"});
    }
    for (const double time : signals_.times) times_.push_back(elapsed_seconds(signals_.times.front(), time));
  }

  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return *this; }
  [[nodiscard]] std::span<const double> times() const override { return times_; }
  [[nodiscard]] double interval() const override { return signals_.interval; }
  logic::State& state(size_t index) override {
    row_ = index;
    return *this;
  }

 private:
  [[nodiscard]] const std::vector<logic::Entity>& entities() const override { return entities_; }
  [[nodiscard]] const std::vector<logic::Function>& functions() const override { return functions_; }

  void numbers(const logic::Term& term, const logic::TermScope& /*scope*/, std::span<Numbers> out) override {
    std::ranges::fill(out, Numbers::all(signals_.columns[static_cast<size_t>(term.id)][row_]));
  }

  // The vocabulary has no functions, truth values or sets, so the type checker lets no formula get to these.
  [[noreturn]] static void not_a_signal() { throw std::logic_error("a table of signals has only numbers"); }
  [[nodiscard]] logic::Entity resolve(const logic::Function& /*function*/, std::string_view /*label*/) const override {
    not_a_signal();
  }
  void truths(const logic::Term& /*term*/, const logic::TermScope& /*scope*/, std::span<LaneMask> /*out*/) override {
    not_a_signal();
  }
  void members(const logic::Term& /*set*/, const logic::TermScope& /*scope*/, logic::SetMembers& /*out*/) override {
    not_a_signal();
  }
  void candidates(const logic::Term& /*set*/, std::vector<int>& /*out*/) override { not_a_signal(); }

  Signals signals_;
  std::vector<double> times_;
  std::vector<logic::Entity> entities_;
  std::vector<logic::Function> functions_;
  size_t row_ = 0;
};

}  // namespace

std::unique_ptr<Recording> make_recording(Signals signals) {
  return std::make_unique<SignalRecording>(std::move(signals));
}

}  // namespace crowdcheck
