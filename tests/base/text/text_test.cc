#include "base/text/text.h"

#include <gmock/gmock.h>

#include "base/text/typography.h"

namespace crowdcheck {
namespace {

using namespace std::string_literals;

std::string as_utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit & 0xFFU);
    bytes += static_cast<char>(big_endian ? unit & 0xFFU : unit >> 8U);
  }
  return bytes;
}

TEST(DecodeText, GivesTheSameTextFromEveryEncoding) {
  const std::string text = "id,Zoë,5 €\n";
  EXPECT_EQ(decode_text(text), text);
  EXPECT_EQ(decode_text("\xEF\xBB\xBF" + text), text);
  EXPECT_EQ(decode_text("id,Zo\xEB,5 \x80\n"), text);
  EXPECT_EQ(decode_text("id,Zoë,5 \x80\n"), text);
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(decode_text(as_utf16(u"\uFEFFid,Zoë,5 €\r\n", big_endian)), text);
    EXPECT_EQ(decode_text(as_utf16(u"id,Zoë,5 €\r\n", big_endian)), text);
    EXPECT_EQ(decode_text(as_utf16(u"\uFEFF\U0001F6B6", big_endian)), "\U0001F6B6");
  }
}

TEST(DecodeText, KeepsCharactersWholeInLongTexts) {
  std::string text = "x";
  for (int i = 0; i < 20000; ++i) text += "€";
  EXPECT_EQ(decode_text(text), text);
}

TEST(DecodeText, UnifiesLineEnds) { EXPECT_EQ(decode_text("a\r\nb\rc\n\r\rd\r\r\ne\r"), "a\nb\nc\n\n\nd\ne\n"); }

TEST(DecodeText, RefusesWhatIsNotText) {
  for (const std::string& bytes : {"\x89PNG\r\n\x1A\n"s, "some text, then \0"s, "\xFF\xFEz"s, "Zo\x81"s}) {
    EXPECT_EQ(decode_text(bytes), std::nullopt) << bytes;
  }
}

TEST(Accents, ComposeAndDecomposeInAnyScript) {
  const std::string composed = "Zo\u00EB \u1EC7 \u0439 \u304C \uD55C \xFF";
  const std::string decomposed = "Zoe\u0308 e\u0323\u0302 \u0438\u0306 \u304B\u3099 \u1112\u1161\u11AB \xFF";
  EXPECT_EQ(with_composed_accents(decomposed), composed);
  EXPECT_EQ(with_decomposed_accents(composed), decomposed);
}

TEST(Accents, LeaveVariantCharactersAlone) {
  const std::string ohm_and_kanji = "\u2126\uFA19";
  EXPECT_EQ(with_composed_accents(ohm_and_kanji), ohm_and_kanji);
  EXPECT_EQ(with_decomposed_accents(ohm_and_kanji), ohm_and_kanji);
}

TEST(LowerCase, ChangesEveryAlphabetAndKeepsInvalidBytes) {
  EXPECT_EQ(lower_case("TÜR Иван ß \xC4"), "tür иван ß \xC4");
}

TEST(Trim, TakesInvisibleCharactersToo) {
  EXPECT_EQ(trim(" \t\u00A0 a b\u200B\n"), "a b");
  EXPECT_EQ(trim("à"), "à");  // Its last byte is that of a no-break space.
  EXPECT_EQ(trim(" \u00A0"), "");
}

TEST(ParseNumber, ReadsDecimalSpellings) {
  EXPECT_EQ(parse_number(" 3 "), 3);
  EXPECT_EQ(parse_number("-.5"), -0.5);
  EXPECT_EQ(parse_number("+1E3"), 1000);
  EXPECT_EQ(parse_number("\u22122.5"), -2.5);
}

TEST(ParseNumber, RefusesEverythingElse) {
  for (const char* text : {"", "-", "--1", "+-1", "1 2", "1,5", "3m", "0x10", "nan", "inf", "-inf", "1e999", "1e"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(ParseFloat, RoundsOnce) {
  EXPECT_EQ(parse_float("7.038531e-26"), 7.038531e-26F);
  EXPECT_NE(static_cast<float>(parse_number("7.038531e-26").value_or(0)), 7.038531e-26F);
}

}  // namespace
}  // namespace crowdcheck
