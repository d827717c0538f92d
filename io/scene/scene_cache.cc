#include "io/scene/scene_cache.h"

#include <algorithm>
#include <filesystem>

#include "io/files/files.h"

namespace crowdcheck::io {
namespace {

// This is enough for a scene, its baseline, and their use by the planner and as the setting of a recording.
constexpr size_t kMaxCachedScenes = 4;

// A pipe cannot be compared without being used up.
bool can_be_read_again(const LoggedInput& file) {
  std::error_code unknown;
  return InputScope::current().memory_file(file.path) != nullptr ||
         std::filesystem::is_regular_file(file.path, unknown);
}

// Reading the files also enters them in the caller's log and protects them from being overwritten, as parsing would.
bool are_unchanged(const std::vector<LoggedInput>& files) {
  if (!std::ranges::all_of(files, can_be_read_again)) return false;
  const InputLog log;
  try {
    for (const LoggedInput& file : files) {
      if (file.is_text) {
        read_source(file.path);
      } else {
        read_binary(file.path);
      }
      if (log.inputs().back() != file) return false;
    }
  } catch (const Error&) {
    return false;  // Parsing meets the same fault, and can say which line names the file.
  }
  return true;
}

}  // namespace

SceneFile SceneCache::read(const std::shared_ptr<const Source>& source, const SceneOptions& options,
                           Warnings& warnings) {
  std::shared_ptr<const Entry> entry = find(source, options);
  if (!entry || !are_unchanged(entry->named_files)) entry = parse(source, options);
  warnings.insert(warnings.end(), entry->warnings.begin(), entry->warnings.end());
  return entry->parsed;
}

size_t SceneCache::parse_count() const {
  const std::scoped_lock lock(mutex_);
  return parse_count_;
}

std::shared_ptr<const SceneCache::Entry> SceneCache::find(const std::shared_ptr<const Source>& source,
                                                          const SceneOptions& options) {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find_if(entries_, [&](const std::shared_ptr<const Entry>& entry) {
    return entry->options == options && entry->source->name == source->name && entry->source->has_contents_of(*source);
  });
  if (found == entries_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found);
  return entries_.front();
}

std::shared_ptr<const SceneCache::Entry> SceneCache::parse(const std::shared_ptr<const Source>& source,
                                                           const SceneOptions& options) {
  const auto entry = std::make_shared<Entry>(Entry{source, options, {}, {}, {}});
  const InputLog log;
  entry->parsed = read_scene_file(source, options, entry->warnings);
  entry->named_files = log.inputs();

  const std::scoped_lock lock(mutex_);
  ++parse_count_;
  entries_.push_front(entry);
  if (entries_.size() > kMaxCachedScenes) entries_.pop_back();
  return entry;
}

}  // namespace crowdcheck::io
