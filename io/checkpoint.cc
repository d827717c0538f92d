#include "io/checkpoint.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "io/digest.h"
#include "io/files.h"

namespace crowdcheck::io {
namespace {

// This is the JSON type that the reports use, so that only one has to be compiled and linked.
using Stored = nlohmann::ordered_json;

constexpr std::string_view kCheckpointMark = "crowdcheck checkpoint ";
constexpr int kCheckpointFormat = 1;

void require_stored(bool sound, std::string_view what) {
  if (!sound) throw Error(fmt::format("{} is not valid", what));
}

Stored stored_run(std::optional<uint64_t> run) { return run ? Stored(*run) : Stored(); }

Stored stored_repetition(const checker::Repetition& repetition) {
  Stored stored = {{"probability", repetition.probability},
                   {"runs", repetition.runs},
                   {"agent_steps", repetition.agent_steps},
                   {"touched_undefined", repetition.touched_undefined},
                   {"witness", nullptr}};
  if (const auto& witness = repetition.witness) {
    stored["witness"] = witness->run;
    stored["branches"] = branches_text(witness->branches);
  }
  return stored;
}

Stored stored_evidence(const checker::Evidence& evidence) {
  Stored values = Stored::array();
  for (const double value : evidence.values) {
    values.push_back(std::isinf(value) ? Stored(value > 0 ? "inf" : "-inf") : Stored(value));
  }
  Stored repetitions = Stored::array();
  for (const checker::Repetition& one : evidence.repetitions) repetitions.push_back(stored_repetition(one));
  Stored stored = {{"runs", evidence.tally.runs},
                   {"successes", evidence.tally.successes},
                   {"witness", stored_run(evidence.witness)},
                   {"counterexample", stored_run(evidence.counterexample)},
                   {"touched_undefined", evidence.touched_undefined},
                   {"other_successes", evidence.other_successes},
                   {"joint_successes", evidence.joint_successes},
                   {"repetitions", std::move(repetitions)}};
  stored["values"] = std::move(values);
  return stored;
}

Stored stored_entry(const CheckpointEntry& entry) {
  Stored stored = {{"label", entry.label},
                   {"accuracy", entry.accuracy},
                   {"release", entry.release},
                   {"instruction_set", entry.instruction_set},
                   {"model", entry.model},
                   {"seconds", entry.seconds},
                   {"agent_steps", entry.snapshot.agent_steps}};
  Stored& properties = stored["properties"] = Stored::array();
  for (const checker::Evidence& evidence : entry.snapshot.properties) properties.push_back(stored_evidence(evidence));
  return stored;
}

uint64_t restored_count(const Stored& object, const char* key) {
  const Stored& count = object.at(key);
  require_stored(count.is_number_unsigned(), key);
  return count.get<uint64_t>();
}

std::optional<uint64_t> restored_run(const Stored& object, const char* key) {
  if (object.at(key).is_null()) return std::nullopt;
  return restored_count(object, key);
}

const Stored& restored_list(const Stored& object, const char* key) {
  require_stored(object.at(key).is_array(), key);
  return object.at(key);
}

double restored_value(const Stored& value) {
  if (value.is_number()) return value.get<double>();
  require_stored(value == "inf" || value == "-inf", "a value");
  return std::numeric_limits<double>::infinity() * (value == "inf" ? 1 : -1);
}

checker::Repetition restored_repetition(const Stored& stored) {
  checker::Repetition repetition = {stored.at("probability").get<double>(), restored_count(stored, "runs"),
                                    restored_count(stored, "agent_steps"), restored_count(stored, "touched_undefined"),
                                    std::nullopt};
  require_stored(repetition.probability >= 0 && repetition.probability <= 1, "a probability");
  if (const std::optional<uint64_t> run = restored_run(stored, "witness")) {
    const auto branches = stored.at("branches").get<std::string>();
    Lineage& witness = repetition.witness.emplace(*run);
    if (!branches.empty()) witness.branches = parse_branches(branches);
  }
  return repetition;
}

checker::Evidence restored_evidence(const Stored& stored) {
  checker::Evidence evidence;
  evidence.tally.runs = restored_count(stored, "runs");
  evidence.tally.successes = restored_count(stored, "successes");
  evidence.witness = restored_run(stored, "witness");
  evidence.counterexample = restored_run(stored, "counterexample");
  evidence.touched_undefined = restored_count(stored, "touched_undefined");
  evidence.other_successes = restored_count(stored, "other_successes");
  evidence.joint_successes = restored_count(stored, "joint_successes");
  for (const Stored& value : restored_list(stored, "values")) evidence.values.push_back(restored_value(value));
  for (const Stored& one : restored_list(stored, "repetitions"))
    evidence.repetitions.push_back(restored_repetition(one));
  return evidence;
}

CheckpointEntry restored_entry(const Stored& stored) {
  CheckpointEntry entry;
  stored.at("label").get_to(entry.label);
  stored.at("accuracy").get_to(entry.accuracy);
  stored.at("release").get_to(entry.release);
  stored.at("instruction_set").get_to(entry.instruction_set);
  stored.at("model").get_to(entry.model);
  stored.at("seconds").get_to(entry.seconds);
  entry.snapshot.agent_steps = restored_count(stored, "agent_steps");
  for (const Stored& one : restored_list(stored, "properties"))
    entry.snapshot.properties.push_back(restored_evidence(one));
  return entry;
}

Checkpoint restored_checkpoint(std::string_view document) {
  const Stored stored = Stored::parse(document);
  Checkpoint checkpoint;
  stored.at("call").get_to(checkpoint.call);
  for (const Stored& entry : restored_list(stored, "entries")) checkpoint.entries.push_back(restored_entry(entry));
  return checkpoint;
}

std::string checkpoint_heading(std::string_view document) {
  return fmt::format("{}{} {}\n", kCheckpointMark, kCheckpointFormat, digest_of(document));
}

}  // namespace

std::optional<Checkpoint> load_checkpoint(const std::string& path) {
  const std::optional<std::string> bytes = read_own_file(path);
  if (!bytes) return std::nullopt;
  const std::string_view text = *bytes;
  const auto refusal = [&](std::string_view cause) {
    return Error(fmt::format("'{}' {}; it is left as it is, so name another file to start afresh", path, cause));
  };
  if (!text.starts_with(kCheckpointMark))
    throw refusal(text.empty() ? "is empty, not a checkpoint" : "is not a checkpoint");
  int format = 0;
  std::from_chars(text.data() + kCheckpointMark.size(), text.data() + text.size(), format);
  if (format > kCheckpointFormat) {
    throw refusal(fmt::format("is a checkpoint of format {}, which needs a later release of crowdcheck", format));
  }
  const std::string_view document = text.substr(text.find('\n') + 1);
  if (!text.starts_with(checkpoint_heading(document))) throw refusal("is damaged: its checksum is wrong");
  try {
    return restored_checkpoint(document);
  } catch (const Stored::exception& error) {
    throw refusal(fmt::format("is damaged: {}", error.what()));
  } catch (const Error& error) {
    throw refusal(fmt::format("is damaged: {}", error.what()));
  }
}

void save_checkpoint(const std::string& path, const Checkpoint& checkpoint) {
  Stored stored = {{"call", checkpoint.call}};
  Stored& entries = stored["entries"] = Stored::array();
  for (const CheckpointEntry& entry : checkpoint.entries) entries.push_back(stored_entry(entry));
  const std::string document = stored.dump(-1, ' ', false, Stored::error_handler_t::replace) + '\n';
  OutputFile file(path);
  file.write(checkpoint_heading(document));
  file.write(document);
  file.commit();
}

}  // namespace crowdcheck::io
