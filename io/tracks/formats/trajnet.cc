// Reads TrajNet++ (Kothari et al. 2021), which has one JSON object on each line: {"track": {"f", "p", "x", "y"}} in
// metres, or {"scene": {..., "fps"}}, where fps counts samples and not frame numbers.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/text/text.h"
#include "io/tracks/formats/converted_table.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {
namespace {

class TrajnetReader {
 public:
  explicit TrajnetReader(const std::shared_ptr<const Source>& source) : where_{source, 0}, table_(source) {}

  void read_line(size_t offset, std::string_view line) {
    where_.offset = offset;
    const nlohmann::json object = nlohmann::json::parse(line, nullptr, false);
    if (object.is_discarded()) throw Error(where_, "this line is not valid JSON");
    if (const auto track = object.find("track"); track != object.end()) return read_track(*track);
    if (const auto scene = object.find("scene"); scene != object.end()) return read_rate(*scene);
    throw Error(where_, "a line of TrajNet++ must hold a 'track' or a 'scene'");
  }

  TableLayout finish(Warnings& warnings) {
    TableLayout layout = table_.finish("frame,id,x/m,y/m");
    if (rate_) layout.interval = 1 / *rate_;
    if (predictions_ > 0) {
      warnings.push_back(fmt::format("{}: rows with a 'prediction_number' are forecasts, and are left out ({} in all)",
                                     layout.source->name, predictions_));
    }
    return layout;
  }

 private:
  static bool has(const nlohmann::json& object, const char* key) {
    const auto found = object.find(key);
    return found != object.end() && !found->is_null();
  }

  double number(const nlohmann::json& object, const char* key) const {
    if (!has(object, key) || !object[key].is_number()) throw Error(where_, fmt::format("'{}' must be a number", key));
    return object[key].get<double>();
  }

  void read_track(const nlohmann::json& track) {
    if (has(track, "prediction_number")) {
      ++predictions_;
      return;
    }
    if (!has(track, "p") || !(track["p"].is_string() || track["p"].is_number())) {
      throw Error(where_, "'p' must be a person's id");
    }
    const std::optional<std::string> id =
        decode_text(track["p"].is_string() ? track["p"].get<std::string>() : track["p"].dump());
    if (!id || id->find('\n') != std::string::npos) throw Error(where_, "'p' has control characters in it");
    table_.add(where_.offset, fmt::format("{},{},{},{}", number(track, "f"), encode_name_cell(*id), number(track, "x"),
                                          number(track, "y")));
  }

  void read_rate(const nlohmann::json& scene) {
    if (!has(scene, "fps")) return;
    const double rate = number(scene, "fps");
    if (rate < 1e-6 || rate > 1e6) throw Error(where_, "'fps' must be between 0.000001 and 1000000");
    if (rate_ && rate != *rate_) {
      throw Error(where_, fmt::format("'fps' is {} here and {} in an earlier scene; split the file", rate, *rate_));
    }
    rate_ = rate;
  }

  SourcePosition where_;
  ConvertedTable table_;
  std::optional<double> rate_;
  size_t predictions_ = 0;
};

}  // namespace

bool is_trajnet(const Source& source) {
  std::string_view text = trim(source.text);
  if (!text.starts_with('{')) return false;
  text = trim(text.substr(1));
  return text.starts_with("\"scene\"") || text.starts_with("\"track\"");
}

TableLayout trajnet_layout(const std::shared_ptr<const Source>& source, Warnings& warnings) {
  TrajnetReader reader(source);
  const std::string_view text = source->text;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    if (const std::string_view line = trim(text.substr(start, end - start)); !line.empty())
      reader.read_line(start, line);
  }
  return reader.finish(warnings);
}

}  // namespace crowdcheck::io
