#include "tests/fuzz/targets.h"

#include <unistd.h>

#include <fstream>

#include "io/checkpoints/checkpoint_file.h"
#include "io/files/digest.h"
#include "io/files/files.h"
#include "io/files/inputs.h"
#include "io/maps/map_file.h"
#include "io/properties/property_files.h"
#include "io/scene/scene_file.h"
#include "io/scene/sections/objects.h"
#include "io/stream/view_json.h"
#include "io/tracks/group_file.h"
#include "io/weights/weights_file.h"
#include "logic/monitor/monitor.h"
#include "models/crowd_model.h"
#include "models/learned/network_kinds.h"
#include "planner/online_planner.h"
#include "report/recordings/info_report.h"

namespace crowdcheck::fuzz {
namespace {

Scene scene_from(std::string_view text) {
  Warnings warnings;
  return io::read_scene(io::make_source("scene.yaml", std::string(text)), {}, warnings);
}

constexpr std::string_view kSmallScene = R"(
duration: 1
zones: {hall: {rect: [0, 0, 4, 4]}}
people: [{name: ann, at: [1, 1], group: pair}, {name: bob, at: [1, 2], velocity: [1, 0], group: pair}]
objects: [{name: bag, owner: ann, at: [1, 1], from: passing}])";

void monitor_a_few_states(const CrowdModel& model, std::string_view text) {
  logic::ParseOptions options;
  options.import = io::import_properties;
  const std::array sources = {io::make_source("rules.bltl", std::string(text))};
  for (const logic::Property& property : logic::parse_properties(sources, model.vocabulary(), options)) {
    if (property.measure) continue;
    logic::Monitor monitor(property.formula, {model.step(), model.duration()});
    const std::unique_ptr<Batch> batch = model.make_batch();
    batch->start(0, 0, lane_bit(0), 2);
    monitor.start(batch->state(), lane_bit(0));
    for (int state = 0; state < 2; ++state) {
      batch->advance(lane_bit(0));
      monitor.observe(batch->state());
    }
  }
}

void fuzz_properties(std::string_view bytes) {
  static Warnings warnings;
  static const std::unique_ptr<CrowdModel> kModel = make_model(scene_from(kSmallScene), warnings);
  monitor_a_few_states(*kModel, bytes);
}

void fuzz_scene(std::string_view bytes) {
  const Scene scene = scene_from(bytes);
  // A large scene is not a fault, and simulating it would only slow the fuzzer.
  const auto is_small = [](const Crowd& crowd) { return crowd.count + crowd.rate < 20; };
  if (!std::ranges::all_of(scene.crowds, is_small) || scene.step > 0.5) return;
  Warnings warnings;
  monitor_a_few_states(*make_model(scene, warnings),
                       scene.cameras ? "G<=#2 coverage >= 0" : "G<=#2 size(everyone) >= 0");
}

io::MemoryFiles file_in_memory(const std::string& name, std::string_view bytes) {
  return {{name, std::make_shared<const std::string>(bytes)}};
}

// The first byte chooses the reader and the options that a user would give.
void fuzz_recording(std::string_view bytes) {
  if (bytes.empty()) return;
  const io::InputScope scope(file_in_memory("tracks", bytes.substr(1)));
  const std::shared_ptr<const Source> source = io::read_source("tracks");
  if (bytes[0] == 'g') return static_cast<void>(io::read_groups(source));
  if (bytes[0] == 'o') return static_cast<void>(io::read_object_table(source));
  io::TrackOptions options;
  if (bytes[0] == 'f' || bytes[0] == 'c' || bytes[0] == 'p') options.fps = 25;
  if (bytes[0] == 'c') options.unit = "cm";
  if (bytes[0] == 'p') options.scale = 0.04;
  Warnings warnings;
  io::read_recording(source, options, warnings);
  io::read_embedded_map(source, warnings);
}

void fuzz_map(std::string_view bytes) { io::read_map(io::make_source("map", std::string(bytes))); }

void fuzz_weights(std::string_view bytes) {
  static const Scene kScene = scene_from(kSmallScene);
  const auto weights = std::make_shared<const Weights>(parse_weights("weights", bytes));
  report::weights_text(*weights);
  const std::string& network = weights->metadata_text("network");
  const io::InputScope scope(file_in_memory("weights", bytes));
  Scene scene = kScene;
  if (find_network<DetectorKind>(network) != nullptr) {
    scene.detector = weights;
  } else if (is_learned_kind(network)) {
    scene.kind = network;
    scene.weights = weights;
  } else {
    scene = scene_from(std::string(kSmallScene) + "\nmodel: {law: learned, weights: weights}");
  }
  Warnings warnings;
  monitor_a_few_states(*make_model(scene, warnings), scene.detector ? "G<=#2 !(anomaly(ann) < 0)" : "G<=#2 x(ann) < 9");
}

// A bare JSON document is given a valid checksum, which the fuzzer could not find by itself.
void fuzz_checkpoint(std::string_view bytes) {
  const std::string path = std::filesystem::temp_directory_path() / ("crowdcheck-fuzz-" + std::to_string(getpid()));
  std::ofstream(path) << (bytes.starts_with('{') ? "crowdcheck checkpoint 1 " + io::digest_of(bytes) + "\n" : "")
                      << bytes;
  const std::shared_ptr<void> remover(nullptr, [&](void*) { unlink(path.c_str()); });
  io::load_checkpoint(path);
}

void fuzz_stream(std::string_view bytes) {
  static const Scene kPlace = scene_from("zones: {hall: {rect: [0, 0, 4, 4]}}\nwalls: [[[5, -1], [5, 1]]]");
  planner::PlannerOptions options;
  options.runs = 1;
  options.moves.directions = 4;
  planner::OnlinePlanner guide(kPlace, {{io::make_source("rule", "G<=0.3 gap(user) > 0")}, {}}, options);
  size_t answered = 0;
  while (!bytes.empty()) {
    const std::string_view line = bytes.substr(0, bytes.find('\n'));
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
    // The stream goes on after a bad line.
    try {
      static_cast<void>(guide.advise(io::read_view(line, kPlace.zones), guide.planner().start_deadline()));
      ++answered;
    } catch (const Error&) {
      if (bytes.empty() && answered == 0) throw;
    }
  }
}

}  // namespace

const std::map<std::string_view, FuzzTarget>& targets() {
  static const std::map<std::string_view, FuzzTarget> kTargets = {
      {"properties", fuzz_properties}, {"scene", fuzz_scene},
      {"recording", fuzz_recording},   {"map", fuzz_map},
      {"weights", fuzz_weights},       {"checkpoint", fuzz_checkpoint},
      {"stream", fuzz_stream}};
  return kTargets;
}

bool accepts(FuzzTarget target, std::string_view input) {
  // A scene may name any file, and reading a device could wait for ever.
  if (input.find("/dev") != std::string::npos || input.find("/proc") != std::string::npos) return false;
  constexpr std::string_view kBreak = "\n%%%\n";
  const size_t end = input.find(kBreak);
  const io::InputScope scope(
      file_in_memory("other", end != std::string::npos ? input.substr(end + kBreak.size()) : ""));
  try {
    target(input.substr(0, end));
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace crowdcheck::fuzz
