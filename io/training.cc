#include "io/training.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>

#include "io/file_system.h"

namespace crowdcheck::io {
namespace {

constexpr std::string_view kStatePrefix = "state.";
constexpr std::string_view kBestPrefix = "best.";

template <typename Map>
void add_with_prefix(const Map& from, std::string_view prefix, Map& to) {
  for (const auto& [key, value] : from) to[std::string(prefix) + key] = value;
}

template <typename Map>
Map those_with_prefix(const Map& all, std::string_view prefix) {
  Map some;
  for (const auto& [key, value] : all) {
    if (key.starts_with(prefix)) some[key.substr(prefix.size())] = value;
  }
  return some;
}

// Both files are replaced after each epoch, so neither can be a stream or a device.
const std::string& replaceable_path(const std::string& file) {
  std::error_code unknown;
  const std::filesystem::file_status status = std::filesystem::status(file, unknown);
  if (file == "-" || names_descriptor(file) || (exists(status) && !is_regular_file(status))) {
    throw Error(fmt::format("cannot write '{}': weights need a regular file", file));
  }
  return file;
}

// Returns the arguments that a resumed training has to repeat, as they are typed.
std::string training_arguments(const TrainingOptions& options) {
  std::string text = fmt::format("{} --seed {}", options.network, options.seed);
  if (options.learning_rate) text += fmt::format(" --learning-rate {}", *options.learning_rate);
  for (const auto& [name, value] : options.switches) text += fmt::format(" --{} {}", name, value);
  return text;
}

void require_same_training(const Weights& saved, const TrainingRequest& request) {
  const auto refuse = [&](const std::string& cause) {
    saved.refuse(cause + "; resume it as it was begun, or train into another file");
  };
  if (const std::string now = training_arguments(request.options); saved.text("arguments") != now) {
    refuse(fmt::format("this training is of '{}', not '{}'", saved.text("arguments"), now));
  }
  const std::vector<NamedDigest> earlier = recordings_learned(saved);
  if (!std::ranges::equal(earlier, request.recordings, {}, &NamedDigest::digest, &NamedDigest::digest)) {
    std::vector<std::string> names(earlier.size());
    std::ranges::transform(earlier, names.begin(), &NamedDigest::name);
    refuse(fmt::format("this training has other recordings: {}, in that order and as they were then",
                       fmt::join(names, ", ")));
  }
  if (saved.text("setting") != request.setting) {
    refuse("this training has other scenes, maps, groups or options for reading its recordings");
  }
}

TrainingHistory history_in(const Weights& saved) {
  TrainingHistory history;
  history.epochs.resize(static_cast<size_t>(saved.whole_number("epochs_done", 1, kMostEpochs)));
  std::istringstream numbers(saved.text("losses"));
  for (EpochLosses& epoch : history.epochs) numbers >> epoch.training >> epoch.validation;
  if (!numbers) saved.refuse("'losses' in its metadata must have two numbers for each epoch");
  return history;
}

bool are_all_finite(const Tensors& tensors) {
  return std::ranges::all_of(tensors, [](const auto& entry) {
    return std::ranges::all_of(entry.second.values, [](float value) { return std::isfinite(value); });
  });
}

void write_weights(const std::string& path, const Weights& weights) {
  OutputFile file(path);
  file.write(weights_bytes(weights));
  file.commit();
}

}  // namespace

size_t TrainingHistory::best() const {
  return static_cast<size_t>(std::ranges::min_element(epochs, {}, &EpochLosses::validation) - epochs.begin());
}

std::string resume_path(const std::string& file) { return file + ".resume"; }

Training::Training(TrainingRequest request, Warnings& warnings)
    : request_(std::move(request)), claim_(replaceable_path(request_.file)) {
  const std::string& file = request_.file;
  const std::string path = resume_path(file);
  for (const std::string& output : {file, replaceable_path(path)}) {
    const OutputFile trial(output);  // A bad path is thus found before any epoch is spent.
  }
  const std::optional<std::string> bytes = read_own_file(path);
  std::error_code unknown;
  if (bytes && request_.resume) {
    take_up(parse_weights(path, *bytes));
  } else if (bytes) {
    throw Error(fmt::format("'{}' holds a training; go on with --resume, or remove it and '{}'", path, file));
  } else if (std::filesystem::exists(file, unknown)) {
    throw Error(fmt::format("'{}' is there already, with no '{}' to resume; remove it, or train into another file",
                            file, path));
  } else if (request_.resume) {
    warnings.push_back(fmt::format("there is no '{}', so training starts from the beginning", path));
  }
}

void Training::take_up(const Weights& saved) {
  if (saved.text("network") != kTrainingState) saved.refuse("these are weights, and not the state of a training");
  if (const int format = saved.whole_number("resume_format", 1, 1 << 30); format > kResumeFormat) {
    saved.refuse(fmt::format("this training is in format {}, and this release reads format {}; use a newer crowdcheck",
                             format, kResumeFormat));
  }
  require_same_training(saved, request_);
  history_ = history_in(saved);
  std::optional<int>& epochs = request_.options.epochs;
  if (!epochs) epochs = saved.whole_number("epochs_planned", 1, kMostEpochs);
  if (static_cast<size_t>(*epochs) < history_.epochs.size()) {
    saved.refuse(fmt::format("{} epochs are done already, so --epochs cannot be {}", history_.epochs.size(), *epochs));
  }
  best_ = {saved.name, those_with_prefix(saved.metadata, kBestPrefix), those_with_prefix(saved.tensors, kBestPrefix)};
  if (best_.tensors.empty() || !best_.metadata.contains("network")) saved.refuse("it lacks the best epoch's weights");
  state_ = {saved.name, best_.metadata, those_with_prefix(saved.tensors, kStatePrefix)};
}

void Training::run(Learner& learner, const TrainingListener& listener) {
  if (state_) {
    learner.restore(*state_);
    write_best();  // The process may have been killed between writing the two files.
  }
  const int first = static_cast<int>(history_.epochs.size());
  for (int epoch = first; epoch < learner.epochs(); ++epoch) {
    const auto on_progress = [&](double fraction) {
      listener.on_progress((epoch - first + fraction) / (learner.epochs() - first));
    };
    on_progress(0);
    const EpochLosses losses = {learner.train(epoch, on_progress), learner.validation_loss()};
    if (!std::isfinite(losses.training) || !std::isfinite(losses.validation) || !are_all_finite(learner.state())) {
      throw Error(fmt::format("training has diverged in epoch {}; try a lower --learning-rate", epoch + 1));
    }
    history_.epochs.push_back(losses);
    if (history_.best() == static_cast<size_t>(epoch)) best_ = learner.weights();
    write_resume(learner);
    write_best();
    listener.on_epoch(history_);
  }
}

void Training::write_resume(const Learner& learner) const {
  std::string losses;
  for (const EpochLosses& epoch : history_.epochs) losses += fmt::format("{} {}\n", epoch.training, epoch.validation);
  Weights saved;
  saved.metadata = {{"network", std::string(kTrainingState)},
                    {"resume_format", std::to_string(kResumeFormat)},
                    {"arguments", training_arguments(request_.options)},
                    {"recordings", recordings_text(request_.recordings)},
                    {"setting", request_.setting},
                    {"epochs_planned", std::to_string(learner.epochs())},
                    {"epochs_done", std::to_string(history_.epochs.size())},
                    {"losses", losses}};
  add_with_prefix(best_.metadata, kBestPrefix, saved.metadata);
  add_with_prefix(best_.tensors, kBestPrefix, saved.tensors);
  add_with_prefix(learner.state(), kStatePrefix, saved.tensors);
  write_weights(resume_path(request_.file), saved);
}

void Training::write_best() const {
  Weights weights = best_;
  weights.metadata["recordings"] = recordings_text(request_.recordings);
  weights.metadata["seed"] = std::to_string(request_.options.seed);
  weights.metadata["epochs"] = std::to_string(history_.epochs.size());
  weights.metadata["best_epoch"] = std::to_string(history_.best() + 1);
  weights.metadata["validation_loss"] = fmt::format("{}", history_.epochs[history_.best()].validation);
  weights.metadata["version"] = request_.version;
  write_weights(request_.file, weights);
}

}  // namespace crowdcheck::io
