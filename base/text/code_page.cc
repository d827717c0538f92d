#include "base/text/code_page.h"

#include <uchardet/uchardet.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <new>
#include <utility>

#include "base/text/foreign_spelling.h"
#include "base/text/utf8.h"
#include "base/text/utf8_converter.h"
#include "base/text/western_spelling.h"

namespace crowdcheck {
namespace {

// With fewer different words that are not Western, uchardet's guess is too often wrong to read a file by it.
constexpr size_t kMinWordsForGuess = 4;

enum class Spelling { kWestern, kOtherLatin, kNonLatin };

struct LegacyWord {
  std::optional<std::string> text;  // As Windows-1252. Absent if a byte has no meaning there.
  Spelling spelling = Spelling::kWestern;
};

// The different words of a text that are not valid UTF-8, by their bytes.
using LegacyWords = std::map<std::string_view, LegacyWord>;

// Removes and returns a word, or else all up to the next word. Words end only at bytes below 0x40, such as blanks,
// digits and commas, because any higher byte can be the second half of a Shift-JIS character.
std::string_view take_word_or_gap(std::string_view& rest) {
  const auto is_in_word = [](unsigned char byte) { return byte >= 0x40; };
  const auto differs = [&](char byte) { return is_in_word(byte) != is_in_word(rest.front()); };
  const std::string_view piece(rest.begin(), std::ranges::find_if(rest, differs));
  rest.remove_prefix(piece.size());
  return piece;
}

LegacyWord read_as_western(std::string_view word, Utf8Converter& from_western) {
  std::string text;
  for (size_t at = 0; at < word.size();) {
    if (const CodePoint next = first_code_point(word.substr(at)); next.is_valid()) {
      text += word.substr(at, next.bytes);
      at += next.bytes;
    } else if (const size_t count = non_latin_bytes(word, at); count > 0) {
      text += kUnreadable;
      at += count;
    } else if (const std::optional<std::string> character = from_western.convert(word.substr(at++, 1))) {
      text += *character;
    } else {
      return {std::nullopt, Spelling::kOtherLatin};
    }
  }
  if (!is_readable(text)) return {text, Spelling::kNonLatin};
  return {text, has_western_spelling(text) ? Spelling::kWestern : Spelling::kOtherLatin};
}

size_t count_spelling(const LegacyWords& words, Spelling spelling) {
  return static_cast<size_t>(
      std::ranges::count_if(words, [&](const auto& word) { return word.second.spelling == spelling; }));
}

// uchardet is shown each word once, so that neither the numbers of a table nor a repeated id sway it.
std::string guess_code_page(const LegacyWords& words) {
  std::string sample;
  for (const auto& [bytes, word] : words) sample.append(bytes).append(" ");
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
  if (uchardet_handle_data(detector.get(), sample.data(), sample.size()) != 0) throw std::bad_alloc();
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

struct ReadableCodePage {
  std::string_view guess;  // uchardet's name.
  const char* encoding;    // iconv's name.
  Spelling spelling;       // How its words look when they are read as Windows-1252.
};

constexpr auto kReadableCodePages = std::to_array<ReadableCodePage>({
    {"WINDOWS-1250", "WINDOWS-1250", Spelling::kOtherLatin},
    {"ISO-8859-2", "WINDOWS-1250", Spelling::kOtherLatin},
    {"WINDOWS-1251", "WINDOWS-1251", Spelling::kNonLatin},
    {"SHIFT_JIS", "CP932", Spelling::kNonLatin},  // Windows' variant, in which 0x5C is a backslash and not a yen sign.
});

// ISO-8859-2 differs from Windows-1250 in a few letters only, and uchardet confuses the two in both directions.
bool may_be_iso_latin2(const LegacyWords& words, std::string_view guess) {
  constexpr std::string_view kLettersOnlyInIso = "\xA1\xA6\xB1\xB6";
  Utf8Converter from_iso("ISO-8859-2");
  Utf8Converter from_windows("WINDOWS-1250");
  return std::ranges::any_of(words, [&](const auto& word) {
    const std::string_view bytes = word.first;
    if (guess == "ISO-8859-2") return from_iso.convert(bytes) != from_windows.convert(bytes);
    return bytes.size() > 1 && bytes.find_first_of(kLettersOnlyInIso) != std::string_view::npos;
  });
}

// Returns nothing unless the guess is a code page that is read, and enough of the words support it.
std::optional<std::string> read_as_guessed(std::string_view bytes, const LegacyWords& words, std::string_view guess) {
  const auto* page = std::ranges::find(kReadableCodePages, guess, &ReadableCodePage::guess);
  if (page == kReadableCodePages.end()) return std::nullopt;
  const size_t support = count_spelling(words, page->spelling);
  if (support < kMinWordsForGuess || 5 * support < words.size()) return std::nullopt;
  if (page->spelling == Spelling::kOtherLatin && may_be_iso_latin2(words, guess)) return std::nullopt;
  return Utf8Converter(page->encoding).convert(bytes);
}

void mark_unreadable(std::string_view bytes, LegacyWord& word) {
  word.text.emplace();
  for (const char byte : bytes) word.text->append(is_ascii(byte) ? std::string_view(&byte, 1) : kUnreadable);
}

// Marks the words that would read differently in a code page that the text may be in.
void mark_doubtful_words(LegacyWords& words, std::string_view guess) {
  const bool is_western_guess = guess == "WINDOWS-1252" || guess == "ISO-8859-1" || guess == "ISO-8859-15";
  const size_t other_latin = count_spelling(words, Spelling::kOtherLatin);
  const bool may_be_other_latin = other_latin > 0 && !(is_western_guess && 5 * other_latin < words.size());
  const bool may_be_non_latin = count_spelling(words, Spelling::kNonLatin) > count_spelling(words, Spelling::kWestern);
  const bool is_turkish = guess == "ISO-8859-9" || guess == "ISO-8859-3";
  const bool is_baltic = guess == "WINDOWS-1257" || guess == "ISO-8859-13";
  Utf8Converter from_central("WINDOWS-1250");
  Utf8Converter from_guessed(is_turkish ? "WINDOWS-1254" : (is_baltic ? "WINDOWS-1257" : "WINDOWS-1250"));
  // A byte that Windows-1252 lacks is no sign of text, unless another word shows that a code page is in use.
  const bool is_text = std::ranges::any_of(
      words, [](const auto& word) { return word.second.text && word.second.spelling != Spelling::kWestern; });
  for (auto& [bytes, word] : words) {
    if (word.spelling == Spelling::kNonLatin || !is_text) continue;
    const bool differs = from_central.convert(bytes) != word.text || from_guessed.convert(bytes) != word.text;
    if (may_be_non_latin || (may_be_other_latin && (differs || word.spelling == Spelling::kOtherLatin))) {
      mark_unreadable(bytes, word);
    }
  }
}

// Whether a small accented letter touches an ASCII one, as in "Müller". Neither Cyrillic nor Japanese text does that.
bool is_clearly_latin(const LegacyWords::value_type& word) {
  const auto is_letter = [](unsigned char byte) { return (byte | 0x20U) >= 'a' && (byte | 0x20U) <= 'z'; };
  const auto is_accented = [](unsigned char byte) { return byte >= 0xE0 || byte == 0x9A || byte == 0x9E; };  // à-ÿ š ž
  const auto is_mixed = [&](unsigned char one, unsigned char next) {
    return (is_accented(one) && is_letter(next)) || (is_letter(one) && is_accented(next));
  };
  return word.second.spelling == Spelling::kWestern &&
         std::ranges::adjacent_find(word.first, is_mixed) != word.first.end();
}

bool rules_out_other_script(const LegacyWords& words, Utf8Converter& from_other) {
  return std::ranges::any_of(
      words, [&](const auto& word) { return is_clearly_latin(word) || !from_other.convert(word.first); });
}

struct OtherCodePage {
  std::string_view name;
  const char* encoding;  // iconv's name.
  bool (*is_plausible)(std::string_view word);
  bool is_latin;
  unsigned char highest_first_byte = 0xFF;  // In Shift-JIS, the bytes above it begin only rare characters.
};

// A word that is plausible in several of these is reported with the first.
constexpr auto kOtherCodePages = std::to_array<OtherCodePage>({
    {"Windows-1250", "WINDOWS-1250", has_central_european_spelling, true},
    {"Shift-JIS", "CP932", has_japanese_spelling, false, 0x98},
    {"Windows-1251", "WINDOWS-1251", has_cyrillic_spelling, false},
});

// Removes the brackets and backquotes that take_word_or_gap() leaves on a word.
std::string without_brackets(std::string_view word) {
  constexpr std::string_view kBrackets = "`[]{}|";
  word = word.substr(0, word.find_last_not_of(kBrackets) + 1);
  return std::string(word.substr(std::min(word.find_first_not_of(kBrackets), word.size())));
}

// The keys of `words` must point at the first occurrence of each word in `bytes`.
std::optional<AmbiguousWord> find_ambiguous_word(std::string_view bytes, const LegacyWords& words) {
  std::optional<AmbiguousWord> first;
  for (const OtherCodePage& page : kOtherCodePages) {
    Utf8Converter from_other(page.encoding);
    if (!page.is_latin && rules_out_other_script(words, from_other)) continue;
    for (const auto& [word_bytes, word] : words) {
      const auto offset = static_cast<size_t>(word_bytes.data() - bytes.data());
      if (!word.text || !is_readable(*word.text) || (first && first->offset <= offset)) continue;
      if (static_cast<unsigned char>(word_bytes.front()) > page.highest_first_byte) continue;
      if (const std::optional<std::string> other = from_other.convert(word_bytes); other && page.is_plausible(*other)) {
        first = AmbiguousWord{offset, without_brackets(*word.text), without_brackets(*other), page.name};
      }
    }
  }
  return first;
}

}  // namespace

std::optional<DecodedCodePage> decode_code_page(std::string_view bytes) {
  Utf8Converter from_western("WINDOWS-1252");
  LegacyWords words;
  bool has_utf8_words = false;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view piece = take_word_or_gap(rest);
    if (is_valid_utf8(piece)) {
      has_utf8_words = has_utf8_words || !std::ranges::all_of(piece, is_ascii);
    } else if (!words.contains(piece)) {
      words.emplace(piece, read_as_western(piece, from_western));
    }
  }

  if (count_spelling(words, Spelling::kWestern) < words.size()) {
    const std::string guess = guess_code_page(words);
    if (std::optional<std::string> text = has_utf8_words ? std::nullopt : read_as_guessed(bytes, words, guess)) {
      return DecodedCodePage{std::move(*text)};
    }
    mark_doubtful_words(words, guess);
  }

  std::string text;
  text.reserve(bytes.size());
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view piece = take_word_or_gap(rest);
    if (is_valid_utf8(piece)) {
      text += piece;
    } else if (const std::optional<std::string>& word = words.at(piece).text) {
      text += *word;
    } else {
      return std::nullopt;
    }
  }
  return DecodedCodePage{std::move(text), find_ambiguous_word(bytes, words)};
}

bool is_readable(std::string_view text) { return text.find(kUnreadable) == std::string_view::npos; }

void require_readable(std::string_view text, const SourcePosition& where) {
  if (is_readable(text)) return;
  throw Error(where,
              "this text is in a code page other than Windows-1252, and the file does not say which; save it as UTF-8 "
              "(in a spreadsheet, as 'CSV UTF-8')");
}

}  // namespace crowdcheck
