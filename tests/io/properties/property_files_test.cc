#include "io/properties/property_files.h"

#include "io/files/files.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

TEST(PropertySources, AreTheFilesOnceEachAndThenTheOptions) {
  ScratchFolder folder;
  const std::vector<std::string> files = {folder.write("a.bltl", "true"), folder.path("./a.bltl")};
  const auto sources = property_sources(files, std::vector<std::string>{"x > 1", "x > 2"});
  ASSERT_EQ(sources.size(), 3);
  EXPECT_EQ(sources[0]->text, "true");
  EXPECT_EQ(sources[2]->name, "-p #2");
  EXPECT_EQ(sources[2]->text, "x > 2");
  EXPECT_THAT(error_from([&] { property_sources(std::vector{folder.path("b.bltl")}, {}); }),
              testing::HasSubstr("b.bltl"));
}

TEST(ImportProperties, GivesOneNameToEveryPathToAFile) {
  ScratchFolder folder;
  const auto importer = read_source(folder.write("sub/main.bltl", ""));
  const std::string name = property_sources(std::vector{folder.write("sub/mine.bltl", "")}, {})[0]->name;
  for (const char* spelling : {"mine", "mine.bltl", "../sub/mine"}) {
    EXPECT_EQ(import_properties(spelling, *importer)->name, name);
  }
  EXPECT_THAT(error_from([&] { import_properties("yours", *importer); }), testing::HasSubstr("cannot import 'yours'"));
}

TEST(PropertyLibrary, HoldsTheFilesOfThePropertiesFolder) {
  const std::filesystem::path properties = CROWDCHECK_SOURCE "/properties";
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator(properties)) {
    if (file.path().extension() != ".bltl") continue;
    names.push_back(file.path().stem().string());
    const auto built_in = import_properties(names.back(), Source{"library:other", ""});
    EXPECT_EQ(built_in->name, "library:" + names.back());
    EXPECT_EQ(built_in->text, read_source(file.path().string())->text);
    EXPECT_EQ(property_sources(std::vector{names.back() + ".bltl"}, {})[0]->name, built_in->name);
  }
  EXPECT_THAT(library_names(), testing::UnorderedElementsAreArray(names));
}

TEST(PropertyLibrary, GivesWayToAFileBesideTheImporter) {
  for (const std::string& name : library_names()) {
    ScratchFolder folder;
    const auto own = property_sources(std::vector{folder.write(name + ".bltl", "own")}, {})[0];
    EXPECT_EQ(import_properties(name, Source{folder.path("main.bltl"), ""})->text, "own");
    EXPECT_EQ(import_properties(name, *own)->name, "library:" + name);
  }
}

}  // namespace
}  // namespace crowdcheck::io
