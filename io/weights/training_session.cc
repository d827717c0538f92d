#include "io/weights/training_session.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>

#include "io/files/file_system.h"

namespace crowdcheck::io {
namespace {

constexpr std::string_view kStatePrefix = "state.";
constexpr std::string_view kBestPrefix = "best.";

template <typename Map>
void add_with_prefix(const Map& from, std::string_view prefix, Map& to) {
  for (const auto& [key, value] : from) to[std::string(prefix) + key] = value;
}

template <typename Map>
Map entries_with_prefix(const Map& all, std::string_view prefix) {
  Map some;
  for (const auto& [key, value] : all) {
    if (key.starts_with(prefix)) some[key.substr(prefix.size())] = value;
  }
  return some;
}

// Both files are replaced after each epoch, so neither can be a stream or a device.
const std::string& require_regular_file(const std::string& file) {
  std::error_code unknown;
  const std::filesystem::file_status status = std::filesystem::status(file, unknown);
  if (file == "-" || is_descriptor_path(file) || (exists(status) && !is_regular_file(status))) {
    throw Error(fmt::format("cannot write '{}': weights need a regular file", file));
  }
  return file;
}

// Returns the arguments that a resumed training has to repeat, as they are typed.
std::string training_arguments(const TrainingOptions& options) {
  std::string text = fmt::format("{} --seed {}", options.network, options.seed);
  if (options.learning_rate) text += fmt::format(" --learning-rate {}", *options.learning_rate);
  for (const auto& [name, value] : options.architecture_options) text += fmt::format(" --{} {}", name, value);
  return text;
}

void require_same_training(const Weights& saved, const TrainingRequest& request) {
  const auto refuse = [&](const std::string& cause) {
    saved.throw_error(cause + "; resume it as it was begun, or train into another file");
  };
  if (const std::string now = training_arguments(request.options); saved.metadata_text("arguments") != now) {
    refuse(fmt::format("this training is of '{}', not '{}'", saved.metadata_text("arguments"), now));
  }
  const std::vector<NamedDigest> earlier = training_recordings_of(saved);
  if (!std::ranges::equal(earlier, request.recordings, {}, &NamedDigest::digest, &NamedDigest::digest)) {
    std::vector<std::string> names(earlier.size());
    std::ranges::transform(earlier, names.begin(), &NamedDigest::name);
    refuse(fmt::format("this training has other recordings: {}, in that order and as they were then",
                       fmt::join(names, ", ")));
  }
  if (saved.metadata_text("setting") != request.context_digest) {
    refuse("this training has other scenes, maps, groups or options for reading its recordings");
  }
}

TrainingHistory read_training_history(const Weights& saved) {
  TrainingHistory history;
  history.epochs.resize(static_cast<size_t>(saved.metadata_integer("epochs_done", 1, kMaxEpochs)));
  std::istringstream numbers(saved.metadata_text("losses"));
  for (EpochLosses& epoch : history.epochs) numbers >> epoch.training >> epoch.validation;
  if (!numbers) saved.throw_error("'losses' in its metadata must have two numbers for each epoch");
  return history;
}

bool are_all_finite(const Tensors& tensors) {
  return std::ranges::all_of(tensors, [](const auto& entry) {
    return std::ranges::all_of(entry.second.values, [](float value) { return std::isfinite(value); });
  });
}

void write_weights(const std::string& path, const Weights& weights) {
  OutputFile file(path);
  file.write(serialise_weights(weights));
  file.commit();
}

}  // namespace

size_t TrainingHistory::best_epoch_index() const {
  return static_cast<size_t>(std::ranges::min_element(epochs, {}, &EpochLosses::validation) - epochs.begin());
}

std::string resume_path(const std::string& file) { return file + ".resume"; }

TrainingSession::TrainingSession(TrainingRequest request, Warnings& warnings)
    : request_(std::move(request)), lock_(require_regular_file(request_.file)) {
  const std::string& file = request_.file;
  const std::string path = resume_path(file);
  for (const std::string& output : {file, require_regular_file(path)}) {
    const OutputFile trial(output);  // A bad path is thus found before any epoch is spent.
  }
  const std::optional<std::string> bytes = read_state_file(path);
  std::error_code unknown;
  if (bytes && request_.resume) {
    resume_from(parse_weights(path, *bytes));
  } else if (bytes) {
    throw Error(fmt::format("'{}' holds a training; go on with --resume, or remove it and '{}'", path, file));
  } else if (std::filesystem::exists(file, unknown)) {
    throw Error(fmt::format("'{}' is there already, with no '{}' to resume; remove it, or train into another file",
                            file, path));
  } else if (request_.resume) {
    warnings.push_back(fmt::format("there is no '{}', so training starts from the beginning", path));
  }
}

void TrainingSession::resume_from(const Weights& saved) {
  if (saved.metadata_text("network") != kTrainingStateNetwork)
    saved.throw_error("these are weights, and not the state of a training");
  if (const int format = saved.metadata_integer("resume_format", 1, 1 << 30); format > kResumeFormat) {
    saved.throw_error(
        fmt::format("this training is in format {}, and this release reads format {}; use a newer crowdcheck", format,
                    kResumeFormat));
  }
  require_same_training(saved, request_);
  history_ = read_training_history(saved);
  std::optional<int>& epochs = request_.options.epochs;
  if (!epochs) epochs = saved.metadata_integer("epochs_planned", 1, kMaxEpochs);
  if (static_cast<size_t>(*epochs) < history_.epochs.size()) {
    saved.throw_error(
        fmt::format("{} epochs are done already, so --epochs cannot be {}", history_.epochs.size(), *epochs));
  }
  best_ = {saved.name, entries_with_prefix(saved.metadata, kBestPrefix),
           entries_with_prefix(saved.tensors, kBestPrefix)};
  if (best_.tensors.empty() || !best_.metadata.contains("network"))
    saved.throw_error("it lacks the best epoch's weights");
  state_ = {saved.name, best_.metadata, entries_with_prefix(saved.tensors, kStatePrefix)};
}

void TrainingSession::run(Learner& learner, const TrainingListener& listener) {
  if (state_) {
    learner.restore(*state_);
    write_best_weights();  // The process may have been killed between writing the two files.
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
    if (history_.best_epoch_index() == static_cast<size_t>(epoch)) best_ = learner.weights();
    write_resume_file(learner);
    write_best_weights();
    listener.on_epoch(history_);
  }
}

void TrainingSession::write_resume_file(const Learner& learner) const {
  std::string losses;
  for (const EpochLosses& epoch : history_.epochs) losses += fmt::format("{} {}\n", epoch.training, epoch.validation);
  Weights saved;
  saved.metadata = {{"network", std::string(kTrainingStateNetwork)},
                    {"resume_format", std::to_string(kResumeFormat)},
                    {"arguments", training_arguments(request_.options)},
                    {"recordings", recordings_metadata_text(request_.recordings)},
                    {"setting", request_.context_digest},
                    {"epochs_planned", std::to_string(learner.epochs())},
                    {"epochs_done", std::to_string(history_.epochs.size())},
                    {"losses", losses}};
  add_with_prefix(best_.metadata, kBestPrefix, saved.metadata);
  add_with_prefix(best_.tensors, kBestPrefix, saved.tensors);
  add_with_prefix(learner.state(), kStatePrefix, saved.tensors);
  write_weights(resume_path(request_.file), saved);
}

void TrainingSession::write_best_weights() const {
  Weights weights = best_;
  weights.metadata["recordings"] = recordings_metadata_text(request_.recordings);
  weights.metadata["seed"] = std::to_string(request_.options.seed);
  weights.metadata["epochs"] = std::to_string(history_.epochs.size());
  weights.metadata["best_epoch"] = std::to_string(history_.best_epoch_index() + 1);
  weights.metadata["validation_loss"] = fmt::format("{}", history_.epochs[history_.best_epoch_index()].validation);
  weights.metadata["version"] = request_.version;
  write_weights(request_.file, weights);
}

}  // namespace crowdcheck::io
