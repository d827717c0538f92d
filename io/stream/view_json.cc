// The view is filled in as the parser goes. No tree is built, so a large crowd is read well within the deadline, and
// nesting that the stream has no use for is refused where it begins.
#include "io/stream/view_json.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/files/delimited_text.h"

namespace crowdcheck::io {
namespace {

// The fields of a line, in the order of kViewFields.
enum class ViewField {
  kLine,
  kTime,
  kUser,
  kGoal,
  kCompanions,
  kPeople,
  kReset,
  kUserAt,
  kUserVelocity,
  kCompanion,
  kPerson,
  kId,
  kAt,
  kVelocity,
  kCoordinate,
};

struct ViewFieldInfo {
  ViewField parent;
  std::string_view key;  // Empty for an item of a list.
  std::string_view expected;
  bool required = false;  // For an optional field, null is the same as leaving it out.
};

constexpr auto kViewFields = std::to_array<ViewFieldInfo>({
    {ViewField::kLine, "", "an object", true},
    {ViewField::kLine, "time", "a number of seconds", true},
    {ViewField::kLine, "user", R"(an object such as {"at": [x, y]})", true},
    {ViewField::kLine, "goal", "[x, y] or the name of a zone"},
    {ViewField::kLine, "companions", "a list of ids"},
    {ViewField::kLine, "people", "a list of people"},
    {ViewField::kLine, "reset", "true or false"},
    {ViewField::kUser, "at", "[x, y]", true},
    {ViewField::kUser, "velocity", "[vx, vy]"},
    {ViewField::kCompanions, "", "a string or a number", true},
    {ViewField::kPeople, "", R"(an object such as {"at": [x, y]})", true},
    {ViewField::kPerson, "id", "a string or a number"},
    {ViewField::kPerson, "at", "[x, y]", true},
    {ViewField::kPerson, "velocity", "[vx, vy]"},
    {ViewField::kCoordinate, "", "a number", true},
});

const ViewFieldInfo& view_field_info(ViewField field) { return kViewFields.at(static_cast<size_t>(field)); }

class ViewReader final : public nlohmann::json::json_sax_t {
 public:
  explicit ViewReader(std::span<const Zone> zones) : zones_(zones) {}

  planner::View take() { return std::move(view_); }

  bool null() override { return expect(!view_field_info(next_).required) && finish_value(); }
  bool binary(binary_t& /*value*/) override { return expect(false); }

  bool boolean(bool value) override {
    view_.reset = value;
    return expect(next_ == kReset) && finish_value();
  }

  // An id keeps every digit of a long integer, and 7.0 is 7.
  bool number_integer(number_integer_t value) override {
    return wants_id() ? accept_id(std::to_string(value)) : accept_number(static_cast<double>(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return wants_id() ? accept_id(std::to_string(value)) : accept_number(static_cast<double>(value));
  }
  bool number_float(number_float_t value, const string_t& text) override {
    return wants_id() ? accept_id(std::abs(value) < 0x1p53 ? fmt::format("{}", value) : text) : accept_number(value);
  }

  bool string(string_t& value) override {
    if (wants_id()) return accept_id(value);
    expect(next_ == kGoal);
    view_.goal = zone_destination(value, zones_);
    return finish_value();
  }

  bool start_object(size_t /*size*/) override {
    expect(next_ == kLine || next_ == kUser || next_ == kPerson);
    if (next_ == kPerson) {
      if (view_.people.size() == kMaxPeople) throw Error(fmt::format("a line may have at most {} people", kMaxPeople));
      view_.people.emplace_back();
    }
    open_.push_back({next_});
    return true;
  }

  bool key(string_t& name) override {
    OpenJsonValue& object = open_.back();
    const auto* found = std::ranges::find_if(kViewFields, [&](const ViewFieldInfo& field) {
      return field.parent == object.field && field.key == name && !name.empty();
    });
    if (found == kViewFields.end()) refuse_key(name);
    const auto index = static_cast<size_t>(found - kViewFields.begin());
    next_ = static_cast<ViewField>(index);
    if (object.keys[index]) throw Error(fmt::format("{} is given twice", path_of(next_)));
    object.keys.set(index);
    return true;
  }

  bool end_object() override {
    const OpenJsonValue object = close();
    for (size_t index = 0; index < kViewFields.size(); ++index) {
      const ViewFieldInfo& field = kViewFields.at(index);
      if (field.parent == object.field && field.required && !field.key.empty() && !object.keys[index]) {
        throw Error(fmt::format("{} needs '{}'", path_of(object.field), field.key));
      }
    }
    return finish_value();
  }

  bool start_array(size_t /*size*/) override {
    expect(next_ == kPeople || next_ == kCompanions || is_pair(next_));
    if (next_ == kCompanions) view_.companions.emplace();
    open_.push_back({next_});
    next_ = next_ == kPeople ? kPerson : next_ == kCompanions ? kCompanion : kCoordinate;
    return true;
  }

  bool end_array() override {
    const OpenJsonValue list = close();
    expect(!is_pair(list.field) || list.items == 2);
    if (list.field == kGoal) view_.goal = planner::Destination::at(pair_);
    if (list.field == kUserAt) view_.position = pair_;
    if (list.field == kUserVelocity) view_.velocity = pair_;
    if (list.field == kAt) view_.people.back().position = pair_;
    if (list.field == kVelocity) view_.people.back().velocity = pair_;
    return finish_value();
  }

  // The library's message has its cause after " - ", and then quotes bytes that may be many, and no text.
  bool parse_error(size_t position, const std::string& /*token*/, const nlohmann::json::exception& error) override {
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    const bool overflow = dynamic_cast<const nlohmann::json::out_of_range*>(&error) != nullptr;
    if (const size_t dash = cause.find(" - "); dash != std::string::npos) cause.remove_prefix(dash + 3);
    throw Error(fmt::format("bad JSON at byte {}: {}", position, overflow ? "the number is too large" : cause));
  }

 private:
  using enum ViewField;

  struct OpenJsonValue {
    ViewField field;
    size_t items = 0;
    std::bitset<kViewFields.size()> keys{};
  };

  static bool is_pair(ViewField field) {
    return field == kGoal || field == kUserAt || field == kUserVelocity || field == kAt || field == kVelocity;
  }
  [[nodiscard]] bool wants_id() const { return next_ == kId || next_ == kCompanion; }

  bool accept_number(double value) {
    expect(next_ == kTime || next_ == kCoordinate);
    (next_ == kTime ? view_.time : open_.back().items == 0 ? pair_.x : pair_.y) = value;
    return finish_value();
  }

  bool accept_id(std::string text) {
    if (text.empty() || text.size() > kMaxIdBytes) {
      throw Error(fmt::format("{} must have from 1 to {} bytes", path_of(next_), kMaxIdBytes));
    }
    (next_ == kId ? view_.people.back().id : view_.companions->emplace_back()) = std::move(text);
    return finish_value();
  }

  bool finish_value() {
    if (!open_.empty()) ++open_.back().items;
    return true;
  }

  // In a list, the next value is of the same kind as the one that ends.
  OpenJsonValue close() {
    const OpenJsonValue closed = open_.back();
    open_.pop_back();
    next_ = closed.field;
    return closed;
  }

  // Returns a path such as people[3].at, for a field of the innermost open value.
  [[nodiscard]] std::string path_of(ViewField field) const {
    std::string path;
    for (size_t depth = 0; depth < open_.size(); ++depth) {
      const std::string_view key = view_field_info(depth + 1 < open_.size() ? open_[depth + 1].field : field).key;
      path += key.empty() ? fmt::format("[{}]", open_[depth].items) : fmt::format("{}{}", depth > 0 ? "." : "", key);
    }
    return path.empty() ? "the line" : path;
  }

  bool expect(bool fits) const {  // NOLINT(modernize-use-nodiscard): it returns only if it fits.
    if (!fits) throw Error(fmt::format("{} must be {}", path_of(next_), view_field_info(next_).expected));
    return true;
  }

  [[noreturn]] void refuse_key(const std::string& name) {
    const ViewField object = close().field;
    std::vector<std::string> known;
    for (const ViewFieldInfo& field : kViewFields) {
      if (field.parent == object && !field.key.empty()) known.emplace_back(field.key);
    }
    const std::string hint = did_you_mean(name, known);
    throw Error(fmt::format("{} has an unknown key {}{}", path_of(object), quote_for_message(name),
                            hint.empty() ? fmt::format("; it takes {}", fmt::join(known, ", ")) : hint));
  }

  std::span<const Zone> zones_;
  planner::View view_;
  std::vector<OpenJsonValue> open_;
  ViewField next_ = kLine;
  Vec2 pair_;
};

}  // namespace

planner::View read_view(std::string_view line, std::span<const Zone> zones) {
  // The parser would take a zero byte for the end of the line.
  if (const size_t zero = line.find('\0'); zero != std::string::npos) {
    throw Error(fmt::format("bad JSON at byte {}: a zero byte", zero + 1));
  }
  ViewReader reader(zones);
  nlohmann::json::sax_parse(line.data(), line.data() + line.size(), &reader);
  return reader.take();
}

planner::Destination zone_destination(std::string_view name, std::span<const Zone> zones) {
  std::vector<std::string> names;
  for (const Zone& zone : zones) {
    if (names.emplace_back(zone.name) == name) return {zone.shape};
  }
  throw Error(fmt::format("the goal {} is neither a point nor a zone of the scene{}", quote_for_message(name),
                          did_you_mean(name, names)));
}

}  // namespace crowdcheck::io
