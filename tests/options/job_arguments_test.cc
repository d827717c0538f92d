#include "options/job_arguments.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "app/checking/check_identity.h"
#include "options/word_parser.h"
#include "tests/io/scratch_folder.h"
#include "tests/support/scenes.h"

namespace crowdcheck::options {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Returns the facts that a checkpoint would store for a check with this one option given.
io::CheckpointIdentity facts_with(const std::string& name) {
  CheckArguments arguments;
  OptionTable table;
  arguments.declare(table);
  if (Option* option = table.find(name)) {
    const bool is_count = option->spec.value == "N";
    option->assign({name == "--method" ? "exact" : is_count ? "32" : "0.125"});
  }
  app::CheckRequest& request = arguments.request;
  if (name != "--method" && name != "--runs") request.statistics.method = "splitting";
  Warnings warnings;
  const auto model = make_model(noiseless_scene({standing("ann", {0, 0})}), warnings);
  const auto properties = app::load_properties({.texts = {"P=? [ F<=0.1 x(ann) > 0 ]"}}, model->vocabulary());
  app::CheckIdentity identity = app::identity_of(request, {}, {model.get(), nullptr, properties, ""},
                                                 app::checker_options_of(request.statistics, request.settings));
  identity.call.merge(identity.accuracy);
  return identity.call;
}

// An option that changed the results without entering the identity would let a checkpoint mix two checks.
TEST(CheckArguments, EveryOptionEntersTheIdentityUnlessItChangesNoResult) {
  const std::set<std::string> harmless = {"--json",           "--csv",        "--output",  "--report",
                                          "--checkpoint",     "--time-limit", "--threads", "--instruction-set",
                                          "--warn-unfamiliar"};
  CheckArguments arguments;
  OptionTable table;
  arguments.declare(table);
  const io::CheckpointIdentity plain = facts_with("");
  for (const Option& option : table.options()) {
    const std::string name = option.spec.name();
    const io::CheckpointIdentity facts = facts_with(name);
    const bool differs = facts.contains(name) && (!plain.contains(name) || plain.at(name) != facts.at(name));
    EXPECT_EQ(differs, !harmless.contains(name)) << name;
  }
}

TEST(CheckArguments, StoredNumbersAreComparedByValue) {
  EXPECT_EQ(app::first_difference({{"--at", "1970-01-01 00:10:47"}, {"--radius", ".250"}},
                                  {{"--at", "647"}, {"--radius", "0.25"}}),
            std::nullopt);
  EXPECT_EQ(app::first_difference({{"--at", "647.5"}}, {{"--at", "647"}}), "--at is 647.5 there and 647 here");
}

TEST(CheckArguments, WordsAddToWhatTheRequestHas) {
  CheckArguments arguments;
  app::CheckRequest& request = arguments.request;
  request.scene = {"hall.yaml", {}};
  request.scene.options.overrides = {"step=0.1"};
  request.settings.seed = 7;
  add_words(arguments, std::vector<std::string>{"a.bltl", "--set", "duration=5", "--report", "out.html"});
  EXPECT_EQ(request.scene.path, "hall.yaml");
  EXPECT_THAT(request.properties.files, ElementsAre("a.bltl"));
  EXPECT_EQ(request.replay_command(request.scene),
            "crowdcheck simulate hall.yaml --seed 7 --set step=0.1 --set duration=5");
  EXPECT_EQ(request.page.head.subject, "hall.yaml");
}

TEST(OptionTable, TakesANumberAsItTakesItsSpelling) {
  OptionTable table;
  uint64_t count = 0;
  table.add({"--count", "N", ""}, count);
  const auto error_for = [&](const OptionValue& value) {
    return io::error_from([&] { table.find("--count")->store(value); });
  };
  EXPECT_EQ(error_for(1e6), "no error");
  EXPECT_EQ(count, 1000000);
  EXPECT_EQ(error_for(UINT64_MAX), "no error");
  EXPECT_EQ(count, UINT64_MAX);
  EXPECT_EQ(error_for(1.5), error_for("1.5"));
  EXPECT_THAT(error_for(-1.0), HasSubstr("cannot be negative"));
}

}  // namespace
}  // namespace crowdcheck::options
