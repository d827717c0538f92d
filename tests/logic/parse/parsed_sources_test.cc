#include "logic/parse/parsed_sources.h"

#include <gmock/gmock.h>

#include "tests/logic/toy_world.h"

namespace crowdcheck::logic {
namespace {

using testing::HasSubstr;

// The toy vocabulary without the person `bob`.
class VocabularyWithoutBob : public ToyVocabulary {
 public:
  VocabularyWithoutBob() : entities_(ToyVocabulary::entities()) {
    std::erase_if(entities_, [](const Entity& entity) { return entity.name == "bob"; });
  }
  [[nodiscard]] const std::vector<Entity>& entities() const override { return entities_; }

 private:
  std::vector<Entity> entities_;
};

ParsedSources parsed_text(const std::string& text, const ParseOptions& options = {}) {
  return {std::array{std::make_shared<const Source>(Source{"test.bltl", text})}, options};
}

// The message that binding fails with, or an empty string if it succeeds.
std::string binding_error(const ParsedSources& parsed, const Vocabulary& vocabulary) {
  try {
    bind_properties(parsed, vocabulary);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(ParsedSources, AreBoundAfreshToEachVocabulary) {
  const ParsedSources parsed = parsed_text("height(bob) > 1");
  EXPECT_EQ(binding_error(parsed, ToyVocabulary()), "");
  EXPECT_THAT(binding_error(parsed, VocabularyWithoutBob()), HasSubstr("test.bltl:1:8: unknown name 'bob'"));
  EXPECT_EQ(binding_error(parsed, ToyVocabulary()), "");
}

TEST(ParsedSources, AreBoundWithoutTheirText) {
  const auto source = std::make_shared<Source>(Source{"test.bltl", "P=? [ a  > // why\n 1 ]"});
  const auto score = std::make_shared<Source>(Source{"score", "a + b"});
  ParseOptions options;
  options.score = score;
  const ParsedSources parsed(std::array<std::shared_ptr<const Source>, 1>{source}, options);
  std::ranges::fill(source->text, '?');
  std::ranges::fill(score->text, '?');
  const std::vector<Property> properties = bind_properties(parsed, ToyVocabulary());
  ASSERT_EQ(properties.size(), 1);
  EXPECT_EQ(properties[0].query, "P=? [ a > 1 ]");
  EXPECT_NE(properties[0].score, nullptr);
}

TEST(ParsedSources, KeepAFailedImportBehindTheErrorsOfEarlierDefinitions) {
  const ParsedSources parsed = parsed_text("const bob = 1; import \"lost\"; const ann = 2");
  EXPECT_THAT(binding_error(parsed, ToyVocabulary()), HasSubstr("1:7: the name 'bob' is taken"));
  EXPECT_THAT(binding_error(parsed, VocabularyWithoutBob()), HasSubstr("1:23: \"lost\" cannot be imported"));
}

TEST(ParsedSources, KeepASyntaxErrorOfTheScoreBehindTheErrorsOfTheProperties) {
  ParseOptions options;
  options.score = std::make_shared<const Source>(Source{"score", "a +"});
  const ParsedSources parsed = parsed_text("height(bob) > 1", options);
  EXPECT_THAT(binding_error(parsed, VocabularyWithoutBob()), HasSubstr("unknown name 'bob'"));
  EXPECT_THAT(binding_error(parsed, ToyVocabulary()), HasSubstr("score:1:4: expected a formula or a number"));
}

}  // namespace
}  // namespace crowdcheck::logic
