// Parses YAML into a YamlNode tree. It uses yaml-cpp's events and not its tree, which keeps duplicate keys and lets a
// few lines of aliases stand for more than memory holds.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

#include "base/text/code_page.h"
#include "base/text/text.h"
#include "base/text/typography.h"
#include "io/files/delimited_text.h"
#include "io/scene/yaml_node.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMaxYamlDepth = 32;
constexpr size_t kMaxYamlKeyBytes = 1000;
constexpr size_t kMaxCopiedBytes = size_t{128} << 20U;
constexpr size_t kMaxYamlBytes = size_t{32} << 20U;

// Repairs text that was pasted from a document, which may have no-break spaces for blanks and typographic dashes before
// list items. It maps offsets back to the original text.
class NormalisedYaml {
 public:
  explicit NormalisedYaml(std::string_view rest) {
    text_.reserve(rest.size());
    for (bool in_indentation = true; !rest.empty();) {
      const size_t blank = typographic_space_bytes(rest);
      const size_t dash = in_indentation ? typographic_minus_bytes(rest) : 0;
      // A no-break space between two words is kept, as part of a name.
      const bool is_layout =
          blank > 0 && (in_indentation || std::string_view(" :,[]{}").find(text_.back()) != std::string::npos ||
                        rest.substr(blank).starts_with('#'));
      const size_t size = is_layout ? blank : std::max<size_t>(dash, 1);
      text_ += is_layout ? ' ' : dash > 0 ? '-' : rest.front();
      if (size > 1)
        dropped_byte_offsets_.insert(dropped_byte_offsets_.end(), size - 1, static_cast<uint32_t>(text_.size()));
      in_indentation = text_.back() == '\n' || (in_indentation && (text_.back() == ' ' || text_.back() == '-'));
      rest.remove_prefix(size);
    }
  }

  [[nodiscard]] const std::string& text() const { return text_; }

  [[nodiscard]] size_t original_offset(size_t offset) const {
    return offset +
           static_cast<size_t>(std::ranges::upper_bound(dropped_byte_offsets_, offset) - dropped_byte_offsets_.begin());
  }

 private:
  std::string text_;
  std::vector<uint32_t> dropped_byte_offsets_;  // An offset for each byte that was dropped before it.
};

class YamlTreeBuilder : public YAML::EventHandler {
 public:
  YamlTreeBuilder(std::shared_ptr<const Source> source, size_t offset, const NormalisedYaml& normalised)
      : source_(std::move(source)), offset_(offset), normalised_(normalised) {}

  [[nodiscard]] SourcePosition where(const YAML::Mark& mark) const {
    return {source_, std::min(offset_ + normalised_.original_offset(static_cast<size_t>(std::max(mark.pos, 0))),
                              source_->text.size())};
  }
  YamlNode take() { return root_ ? std::move(*root_) : start(YamlNode::Kind::kNull, {}); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(start(YamlNode::Kind::kNull, mark), anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    YamlNode node = start(YamlNode::Kind::kScalar, mark);
    require_readable(value, node.where);
    node.text = tag == "?" ? without_curly_quotes(trim(value)) : value;  // "?" marks a scalar without quotes.
    add(std::move(node), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw Error(where(mark), "this alias is inside what it refers to");
    count_copy(found->second, open_.size(), where(mark));
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(start(YamlNode::Kind::kList, mark), anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(start(YamlNode::Kind::kMap, mark), anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct OpenYamlCollection {
    YamlNode node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<YamlNode> key;  // A key whose value has not been read yet.
    std::map<std::string, SourcePosition> keys;
    std::vector<YamlNode> merged;  // The entries that `<<` brought.
  };

  [[nodiscard]] YamlNode start(YamlNode::Kind kind, const YAML::Mark& mark) const {
    YamlNode node;
    node.kind = kind;
    node.where = where(mark);
    return node;
  }

  static void check_depth(size_t depth, const SourcePosition& where) {
    if (depth > kMaxYamlDepth) throw Error(where, fmt::format("this is nested more than {} deep", kMaxYamlDepth));
  }

  void count_copy(const YamlNode& node, size_t depth, const SourcePosition& where) {
    check_depth(depth, where);
    copied_bytes_ += sizeof(YamlNode) + node.text.size() + node.key.size();
    if (copied_bytes_ > kMaxCopiedBytes) {
      throw Error(where, fmt::format("anchors and aliases expand to more than {} MiB", kMaxCopiedBytes >> 20U));
    }
    for (const YamlNode& child : node.children) count_copy(child, depth + 1, where);
  }

  void open(YamlNode node, YAML::anchor_t anchor) {
    check_depth(open_.size() + 1, node.where);
    open_.push_back({std::move(node), anchor, {}, {}, {}});
  }

  void close() {
    OpenYamlCollection done = std::move(open_.back());
    open_.pop_back();
    for (YamlNode& entry : done.merged) {
      if (done.keys.emplace(entry.key, entry.key_where).second) done.node.children.push_back(std::move(entry));
    }
    add(std::move(done.node), done.anchor);
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_copy(node, 0, node.where);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      if (root_ && node.kind != YamlNode::Kind::kNull) throw Error(node.where, "a second document starts here");
      if (!root_) root_ = std::move(node);
    } else if (OpenYamlCollection& parent = open_.back(); parent.node.kind == YamlNode::Kind::kList) {
      parent.node.children.push_back(std::move(node));
    } else if (parent.key) {
      add_entry(parent, *parent.key, std::move(node));
      parent.key.reset();
    } else {
      if (node.kind != YamlNode::Kind::kScalar || node.text.size() > kMaxYamlKeyBytes)
        throw Error(node.where, "a key must be a name");
      parent.key = std::move(node);
    }
  }

  static void add_entry(OpenYamlCollection& map, const YamlNode& key, YamlNode value) {
    if (value.kind == YamlNode::Kind::kNull) value.where = key.where;  // Its own mark is at whatever comes next.
    value.set_key(key.text);
    value.key_where = key.where;
    if (key.text == "<<") {
      for (const YamlNode& other :
           value.kind == YamlNode::Kind::kList ? value.items() : std::span<const YamlNode>(&value, 1)) {
        map.merged.insert(map.merged.end(), other.entries().begin(), other.entries().end());
      }
      return;
    }
    if (const auto [first, is_new] = map.keys.emplace(key.text, key.where); !is_new) {
      throw Error(key.where, fmt::format("{} is given twice, first on line {}", quote_for_message(key.text),
                                         first->second.line()));
    }
    map.node.children.push_back(std::move(value));
  }

  std::shared_ptr<const Source> source_;
  size_t offset_;
  const NormalisedYaml& normalised_;
  std::vector<OpenYamlCollection> open_;
  std::map<YAML::anchor_t, YamlNode> anchors_;
  size_t copied_bytes_ = 0;
  std::optional<YamlNode> root_;
};

// Rewords yaml-cpp's messages, which speak in terms of its own grammar.
std::string explain_yaml_error(const std::string& message, const SourcePosition& where) {
  const std::string_view before = std::string_view(where.source->text).substr(0, where.offset);
  const std::string_view line = std::string_view(where.source->text).substr(before.rfind('\n') + 1);
  if (line.starts_with('\t') && !trim(where.source->text).starts_with('{')) return "indent with blanks, not tabs";
  if (message == YAML::ErrorMsg::END_OF_SEQ_FLOW) return "a ',' or ']' is missing here or above";
  if (message == YAML::ErrorMsg::END_OF_MAP_FLOW) return "a ',' or '}' is missing here or above";
  if (message == YAML::ErrorMsg::END_OF_MAP || message == YAML::ErrorMsg::END_OF_SEQ) {
    return "this does not fit what is above it; check the indentation and the brackets";
  }
  if (message == YAML::ErrorMsg::MAP_VALUE) {
    return "unexpected ':'; check the indentation, and that each key has a colon and a blank";
  }
  if (message == YAML::ErrorMsg::FLOW_END) return "this bracket closes nothing, or one of the other kind";
  return message;
}

}  // namespace

YamlNode parse_yaml(const std::shared_ptr<const Source>& source, size_t offset) {
  if (source->text.size() > kMaxYamlBytes) {
    throw Error(fmt::format("{}: a scene may be at most {} MiB", source->name, kMaxYamlBytes >> 20U));
  }
  const NormalisedYaml normalised(std::string_view(source->text).substr(offset));
  std::istringstream stream(normalised.text());
  YamlTreeBuilder builder(source, offset, normalised);
  try {
    YAML::Parser parser(stream);
    // This must not loop until the parser returns false: at a stray comma it gives empty documents for ever.
    if (parser.HandleNextDocument(builder) && parser.HandleNextDocument(builder) && parser) {
      throw Error(fmt::format("{}: there is more after the end of the document", source->name));
    }
  } catch (const YAML::Exception& error) {
    const SourcePosition where = builder.where(error.mark);
    throw Error(where, "not valid YAML: " + explain_yaml_error(error.msg, where));
  }
  return builder.take();
}

}  // namespace crowdcheck::io
