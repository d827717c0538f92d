#include "cli/identity.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/clock.h"
#include "base/text.h"
#include "checker/course.h"
#include "checker/methods.h"
#include "checker/splitting/splitter.h"
#include "io/digest.h"
#include "io/files.h"

namespace crowdcheck::cli {
namespace {

// Any option that is in none of these lists counts as given. So a new one is safe until it is listed.
constexpr auto kOutputOptions = std::to_array<std::string_view>({"--output", "--report"});
constexpr auto kIdleOptions = std::to_array<std::string_view>(
    {"--checkpoint", "--threads", "--time-limit", "--json", "--csv", "--instruction-set", "--warn-unfamiliar"});
constexpr auto kOptionsByValue =
    std::to_array<std::string_view>({"--seed", "--epsilon", "--alpha", "--beta", "--indifference", "--runs", "--method",
                                     "--relative-error", "--particles"});

constexpr std::string_view kFileFact = "file ";

constexpr uint64_t kProbeRuns = 3;
constexpr int64_t kLeastProbeStates = 8;
constexpr int64_t kMostProbeSightings = 200000;  // People times states, in each run.

bool counts_as_given(const Option& option) {
  const std::string name = option.spec.name();
  return !is_output(option) && std::ranges::count(kIdleOptions, name) + std::ranges::count(kOptionsByValue, name) == 0;
}

void add_fact(io::Facts& facts, const std::string& name, const std::string& value) {
  std::string& known = facts[name];
  known += known.empty() ? value : ", " + value;
}

// An argument that names an input, alone or as `key=path`, stands as its contents. Those inputs leave `unnamed`.
std::string without_path(const std::string& argument, const std::vector<io::LoggedInput>& inputs,
                         std::vector<io::LoggedInput>& unnamed) {
  for (const size_t start : {size_t{0}, argument.find('=') + 1}) {
    const auto is_named = [&](const io::LoggedInput& one) {
      return io::is_same_file(one.path, argument.substr(start));
    };
    if (const auto input = std::ranges::find_if(inputs, is_named); input != inputs.end()) {
      // One that was edited between two readings stays, as a difference.
      std::erase_if(unnamed, [&](const io::LoggedInput& one) { return is_named(one) && one.digest == input->digest; });
      return argument.substr(0, start) + input->digest;
    }
  }
  return decode_text(argument).value_or(io::digest_of(argument));
}

io::Facts call_facts(const std::vector<Option>& options, uint64_t seed) {
  io::Facts facts = {{"--seed", std::to_string(seed)}};
  const std::vector<io::LoggedInput> inputs = io::input_log();
  std::vector<io::LoggedInput> unnamed = inputs;
  for (const Option& option : options) {
    if (!counts_as_given(option)) continue;
    for (const std::string& text : option.given) {
      add_fact(facts, option.spec.name(), text.empty() ? "given" : without_path(text, inputs, unnamed));
    }
  }
  for (const io::LoggedInput& input : unnamed) {
    const std::string name = decode_text(std::filesystem::path(input.path).filename()).value_or("");
    add_fact(facts, std::string(kFileFact) + name, input.digest);
  }
  return facts;
}

io::Facts accuracy_facts(const checker::Accuracy& accuracy, std::span<const logic::Property> properties) {
  const auto text = [](auto number) { return fmt::format("{}", number); };
  io::Facts facts = {{"--epsilon", text(accuracy.epsilon)},
                     {"--alpha", text(accuracy.alpha)},
                     {"--beta", text(accuracy.beta)},
                     {"--method", std::string(checker::method_name(accuracy.method))}};
  if (accuracy.indifference) facts["--indifference"] = text(*accuracy.indifference);
  if (accuracy.runs) facts["--runs"] = text(*accuracy.runs);
  if (std::ranges::any_of(properties, [&](const logic::Property& one) { return checker::is_split(one, accuracy); })) {
    facts["--relative-error"] = text(accuracy.relative_error);
    facts["--particles"] = text(accuracy.particles);
  }
  return facts;
}

void append_probe(const CrowdModel& model, uint64_t seed, uint64_t run, double horizon_seconds, std::string& bytes) {
  struct Enough {};
  int64_t states = 0;
  int64_t sightings = 0;
  const auto visit = [&](double time, std::span<const PersonState> people) {
    for (const PersonState& one : people) {
      const std::array<double, 8> numbers = {time,   one.x,      one.y,        one.vx,
                                             one.vy, one.radius, one.pressure, one.arrived ? 1.0 : 0.0};
      bytes.append(one.id).append(one.group).append(reinterpret_cast<const char*>(numbers.data()), sizeof numbers);
    }
    sightings += std::ssize(people);
    if (++states >= kLeastProbeStates && sightings >= kMostProbeSightings) throw Enough();
  };
  try {
    model.replay(seed, run, std::min(last_state_by(horizon_seconds, model.step()), kMostProbeSightings), visit);
  } catch (const Enough&) {
  } catch (const Error&) {
    // The check may never come this far in the run. If it does, it says so itself.
    bytes += '!';
  }
}

std::string model_digest(const Question& question, uint64_t seed) {
  const double horizon = checker::horizon_seconds(*question.model, question.baseline, question.properties);
  std::string digests = question.weights;
  for (const CrowdModel* model : {question.model, question.baseline}) {
    for (uint64_t run = 0; model != nullptr && run < kProbeRuns; ++run) {
      std::string bytes;
      append_probe(*model, seed, run, horizon, bytes);
      digests += io::digest_of(bytes);
    }
  }
  return io::digest_of(digests);
}

std::string shown_fact(const io::Facts& facts, const std::string& name) {
  constexpr size_t kLongest = 100;
  const auto found = facts.find(name);
  if (found == facts.end()) return name.starts_with(kFileFact) ? "not read" : "not given";
  const std::string& value = found->second;
  if (value.find(io::kDigestPrefix) != std::string::npos) return name.starts_with(kFileFact) ? "read" : "given";
  return value.size() > kLongest || value.find('\n') != std::string::npos ? "given" : value;
}

std::string describe_difference(const std::string& name, const io::Facts& there, const io::Facts& here) {
  const std::string what = name == "SCENE"               ? "the scene"
                           : name == "FILE.bltl"         ? "a file of properties"
                           : name.starts_with(kFileFact) ? "the " + name
                                                         : name;
  const std::string first = shown_fact(there, name);
  const std::string second = shown_fact(here, name);
  return first == second ? what + " differs" : fmt::format("{} is {} there and {} here", what, first, second);
}

}  // namespace

Identity identity_of(const Question& question, const checker::Options& options, const OptionTable& table) {
  return {call_facts(OptionTable(table).options(), options.seed), accuracy_facts(options.accuracy, question.properties),
          model_digest(question, options.seed)};
}

bool is_output(const Option& option) { return std::ranges::count(kOutputOptions, option.spec.name()) > 0; }

std::optional<std::string> difference(const io::Facts& there, const io::Facts& here) {
  io::Facts all = there;
  all.insert(here.begin(), here.end());
  // Options sort before files, and so a cause before what follows from it.
  for (const auto& [name, value] : all) {
    if (!there.contains(name) || !here.contains(name) || here.at(name) != value) {
      return describe_difference(name, there, here);
    }
  }
  return std::nullopt;
}

}  // namespace crowdcheck::cli
