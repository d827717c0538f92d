#include "io/files/files.h"

#include <unistd.h>

#include <array>

#include "tests/io/scratch_folder.h"

namespace crowdcheck::io {
namespace {

using testing::HasSubstr;

void write_whole(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

TEST(ReadSource, DecodesAFileAndNamesIt) {
  ScratchFolder folder;
  const auto source = read_source(folder.write("a.txt", "Zo\xEB\r\n"));
  EXPECT_EQ(source->text, "Zoë\n");
  EXPECT_EQ(source->name, folder.path("a.txt"));
}

TEST(ReadSource, SaysWhyItCannot) {
  ScratchFolder folder;
  EXPECT_THAT(error_from([&] { read_source(folder.path("gone.csv")); }), HasSubstr("gone.csv': no such file"));
  EXPECT_THAT(error_from([&] { read_source(folder.path("")); }), HasSubstr("is a directory"));
  EXPECT_THAT(error_from([&] { read_source(folder.write("a.xlsx", "PK\x03\x04")); }),
              HasSubstr("save the table as CSV"));
  EXPECT_THAT(error_from([&] { read_source("/dev/zero"); }), HasSubstr("not text"));
}

TEST(Files, GoThroughAPipe) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  write_whole("/dev/fd/" + std::to_string(ends[1]), "through");
  close(ends[1]);
  EXPECT_EQ(read_source("/dev/fd/" + std::to_string(ends[0]))->text, "through");
  close(ends[0]);
}

TEST(OutputFile, ReplacesTheOldFileOnlyOnCommit) {
  ScratchFolder folder;
  const std::string path = folder.write("out.csv", "old");
  const std::string text(200000, 'n');
  {
    OutputFile abandoned(path);
    abandoned.write(text);
    EXPECT_EQ(folder.read("out.csv"), "old");
  }
  EXPECT_EQ(folder.read("out.csv"), "old");
  EXPECT_EQ(folder.file_count(), 1);
  write_whole(path, text);
  EXPECT_EQ(folder.read("out.csv"), text);
  EXPECT_EQ(folder.file_count(), 1);
}

TEST(OutputFile, KeepsLinksAndPermissions) {
  ScratchFolder folder;
  const auto owner_only = std::filesystem::perms::owner_read | std::filesystem::perms::owner_write;
  std::filesystem::permissions(folder.write("real.csv", "old"), owner_only);
  std::filesystem::create_symlink("real.csv", folder.path("link.csv"));
  write_whole(folder.path("link.csv"), "new");
  EXPECT_EQ(folder.read("real.csv"), "new");
  EXPECT_EQ(std::filesystem::status(folder.path("real.csv")).permissions(), owner_only);
}

TEST(OutputFile, RefusesAnInputUnderAnyName) {
  ScratchFolder folder;
  read_source(folder.write("scene.yaml", "step: 1"));
  std::filesystem::create_symlink("scene.yaml", folder.path("link"));
  for (const char* name : {"scene.yaml", "./scene.yaml", "link"}) {
    EXPECT_THAT(error_from([&] { write_whole(folder.path(name), ""); }), HasSubstr("one of the inputs"));
  }
  EXPECT_EQ(folder.read("scene.yaml"), "step: 1");
}

TEST(OutputFile, SaysWhyItCannot) {
  const ScratchFolder folder;
  EXPECT_THAT(error_from([&] { write_whole(folder.path("no/out.csv"), ""); }), HasSubstr("out.csv': no such file"));
  EXPECT_THAT(error_from([&] { write_whole(folder.path(""), ""); }), HasSubstr("is a directory"));
  EXPECT_THAT(error_from([&] { write_whole("/dev/full", "x"); }), HasSubstr("no space left"));
}

}  // namespace
}  // namespace crowdcheck::io
