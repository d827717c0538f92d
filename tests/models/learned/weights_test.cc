// Tests reading and writing weights files, against bytes that are put together by hand.

#include "models/learned/weights.h"

#include <gmock/gmock.h>

#include <cfloat>
#include <cmath>
#include <string>

#include "base/error.h"

namespace crowdcheck {
namespace {

// Returns a count as little-endian bytes, by arithmetic and not by copying memory.
std::string bytes_of_count(uint64_t count, size_t width) {
  std::string bytes;
  for (size_t k = 0; k < width; ++k) bytes += static_cast<char>((count >> (8 * k)) & 0xFFU);
  return bytes;
}

// Returns the bytes of 1 and -2.5, in IEEE 754.
std::string two_floats() { return bytes_of_count(0x3F800000, 4) + bytes_of_count(0xC0200000, 4); }

std::string safetensors_file(const std::string& header, const std::string& data = two_floats()) {
  return bytes_of_count(header.size(), 8) + header + data;
}

std::string with_weights_metadata(const std::string& metadata) {
  return safetensors_file(R"({"__metadata__":)" + metadata + "}");
}

std::string with_tensor_entries(const std::string& entries, const std::string& data = two_floats()) {
  return safetensors_file(R"({"__metadata__":{"format":"1","network":"toy"},)" + entries + "}", data);
}

std::string with_float_tensor(const std::string& shape, const std::string& offsets,
                              const std::string& data = two_floats()) {
  return with_tensor_entries(R"("w":{"dtype":"F32","shape":)" + shape + R"(,"data_offsets":)" + offsets + "}", data);
}

template <typename Action>
void expect_weights_error(const Action& action, const std::string& cause) {
  EXPECT_THAT(action, testing::ThrowsMessage<Error>(
                          testing::AllOf(testing::StartsWith("w.safetensors: "), testing::HasSubstr(cause))));
}

void expect_unreadable_weights(const std::string& bytes, const std::string& cause) {
  expect_weights_error([&] { parse_weights("w.safetensors", bytes); }, cause);
}

Weights assorted_weights() {
  return {"w.safetensors",
          {{"network", "toy"}, {"hidden", "64"}, {"note", "a \"quoted\"\nline, ünï"}},
          {{"b", {{2, 3}, {1, -0.0F, FLT_MAX, FLT_TRUE_MIN, 0.1F, -7}}}, {"a", {{1}, {3}}}, {"scalar", {{}, {4}}}}};
}

TEST(WeightsFile, ReadsBackWhatWasWritten) {
  const Weights written = assorted_weights();
  const Weights read = parse_weights("other", serialise_weights(written));
  EXPECT_EQ(read.name, "other");
  EXPECT_EQ(read.metadata, written.metadata);
  EXPECT_EQ(read.tensors, written.tensors);
  EXPECT_TRUE(std::signbit(read.tensor("b", {2, 3}).values[1]));
  EXPECT_EQ(serialise_weights(read), serialise_weights(written));
}

TEST(WeightsFile, IsWrittenInTheSafetensorsLayout) {
  std::string header = R"({"__metadata__":{"format":"1","network":"toy"},)"
                       R"("w":{"data_offsets":[0,8],"dtype":"F32","shape":[1,2]}})";
  while (header.size() % 8 != 0) header += ' ';
  EXPECT_EQ(serialise_weights({"", {{"network", "toy"}}, {{"w", {{1, 2}, {1, -2.5F}}}}}), safetensors_file(header));
}

TEST(WeightsFile, ReadsTensorsInAnyOrderWithoutPadding) {
  const Weights read =
      parse_weights("", with_tensor_entries(R"("a": {"dtype": "F32", "shape": [1], "data_offsets": [4, 8]},
                                                               "b": {"shape": [1, 1], "data_offsets": [0, 4], "dtype": "F32"})"));
  EXPECT_EQ(read.tensors, (Tensors{{"a", {{1}, {-2.5F}}}, {"b", {{1, 1}, {1}}}}));
}

TEST(WeightsFile, RefusesABrokenHeader) {
  expect_unreadable_weights("", "not a weights file");
  expect_unreadable_weights("time,id,x,y\n0,1,2,3\n", "not a weights file");
  expect_unreadable_weights(bytes_of_count(UINT64_MAX, 8) + "{}", "over the limit");
  expect_unreadable_weights(bytes_of_count(3, 8) + "{}", "cut short");
  expect_unreadable_weights(safetensors_file("{nonsense"), "not valid JSON");
  expect_unreadable_weights(safetensors_file(R"({"a":)" + std::string(100000, '[')), "nested too deeply");
}

TEST(WeightsFile, RefusesBadMetadata) {
  expect_unreadable_weights(safetensors_file("{}"), "names no network");
  expect_unreadable_weights(with_weights_metadata("3"), "names no network");
  expect_unreadable_weights(with_weights_metadata(R"({"format":"pt"})"), "names no network");
  expect_unreadable_weights(with_weights_metadata(R"({"network":"toy"})"), "has no 'format'");
  expect_unreadable_weights(with_weights_metadata(R"({"network":"toy","format":1})"), "must be a text");
  expect_unreadable_weights(with_weights_metadata(R"({"network":"toy","format":"0"})"), "whole number");
  expect_unreadable_weights(with_weights_metadata(R"({"network":"toy","format":"2"})"), "use a newer crowdcheck");
}

TEST(WeightsFile, RefusesABadTensor) {
  expect_unreadable_weights(with_tensor_entries(R"("w":7)"), "tensor 'w' is not of type F32");
  expect_unreadable_weights(with_tensor_entries(R"("w":{"dtype":"F16"})"), "is not of type F32");
  expect_unreadable_weights(with_tensor_entries(R"("w":{"dtype":"F32"})"), "no list 'data_offsets'");
  expect_unreadable_weights(with_float_tensor("2", "[0,8]"), "no list 'shape'");
  expect_unreadable_weights(with_float_tensor("[-2]", "[0,8]"), "not a count");
  expect_unreadable_weights(with_float_tensor("[2]", "[0,8.5]"), "not a count");
  expect_unreadable_weights(with_float_tensor("[2]", "[8]"), "a first and a last offset");
  expect_unreadable_weights(with_float_tensor("[2]", "[8,0]"), "a first and a last offset");
  expect_unreadable_weights(with_float_tensor("[3]", "[0,12]"), "cut short");
  expect_unreadable_weights(with_float_tensor("[3]", "[0,8]"), "does not fit");
  expect_unreadable_weights(with_float_tensor("[0]", "[0,0]"), "does not fit");
  // In 64 bits, this product wraps round to 2.
  expect_unreadable_weights(with_float_tensor("[9223372036854775809,2]", "[0,8]"), "does not fit");
  const std::string entry = R"({"dtype":"F32","shape":[2],"data_offsets":[0,8]})";
  expect_unreadable_weights(with_tensor_entries(R"("a":)" + entry + R"(,"b":)" + entry), "shares its bytes");
  for (const uint64_t bits : {0x7F800000U, 0xFF800000U, 0x7FC00000U}) {
    expect_unreadable_weights(with_float_tensor("[1]", "[0,4]", bytes_of_count(bits, 4)), "not finite");
  }
}

TEST(WeightsFile, RefusesEveryTruncation) {
  const std::string bytes = serialise_weights(assorted_weights());
  for (size_t size = 0; size < bytes.size(); ++size) {
    expect_unreadable_weights(bytes.substr(0, size), size <= 8 ? "not a weights file" : "cut short");
  }
}

TEST(WeightsFile, NamesItselfWhenAskedForWhatItLacks) {
  const Weights weights = assorted_weights();
  EXPECT_EQ(weights.metadata_integer("hidden", 64, 64), 64);
  expect_weights_error([&] { return weights.metadata_text("pooling"); }, "has no 'pooling'");
  expect_weights_error([&] { return weights.metadata_integer("hidden", 1, 63); }, "from 1 to 63, not '64'");
  expect_weights_error([&] { return weights.metadata_integer("hidden", 65, 99); }, "from 65 to 99");
  expect_weights_error([&] { return weights.metadata_integer("network", 0, 1); }, "not 'toy'");
  expect_weights_error([&] { return weights.tensor("c", {1}); }, "no tensor 'c'");
  expect_weights_error([&] { return weights.tensor("b", {3, 2}); }, "[2, 3], where [3, 2] is needed");
}

// Results give the digest of the bytes as they would be written, which must be that of the file.
TEST(WeightsFile, BuiltInOnesAreAsTheyWouldBeWritten) {
  for (const auto& [name, bytes] : built_in_weight_files()) {
    EXPECT_EQ(built_in_weights(name)->name, "library:" + std::string(name));
    EXPECT_TRUE(serialise_weights(*built_in_weights(name)) == bytes) << name;
  }
  EXPECT_THAT([] { built_in_weights("oracle"); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("no built-in weights 'oracle'")));
}

}  // namespace
}  // namespace crowdcheck
