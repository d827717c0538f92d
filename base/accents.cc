// Composing and decomposing accented letters.
#include <algorithm>
#include <array>

#include "base/typography.h"

namespace crowdcheck {
namespace {

struct Accent {
  char16_t mark;
  std::u16string_view bare;
  std::u16string_view marked;  // Letter for letter.
};

// Unicode's canonical compositions.
constexpr auto kAccents = std::to_array<Accent>({
    {u'\u0300', u"AEIOUaeiouÜüNnЕИеиĒēŌōWwÂâĂăÊêÔôƠơƯưYy", u"ÀÈÌÒÙàèìòùǛǜǸǹЀЍѐѝḔḕṐṑẀẁẦầẰằỀềỒồỜờỪừỲỳ"},
    {u'\u0301', u"AEIOUYaeiouyCcLlNnRrSsZzÜüGgÅåÆæØøΑΕΗΙΟΥΩϊαεηιϋουωГКгкÇçĒēÏïKkMmÕõŌōPpŨũWwÂâĂăÊêÔôƠơƯư",
     u"ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǗǘǴǵǺǻǼǽǾǿΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќḈḉḖḗḮḯḰḱḾḿṌṍṒṓṔṕṸṹẂẃẤấẮắẾếỐốỚớỨứ"},
    {u'\u0302', u"AEIOUaeiouCcGgHhJjSsWwYyZzẠạẸẹỌọ", u"ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẐẑẬậỆệỘộ"},
    {u'\u0303', u"ANOanoIiUuVvÂâĂăEeÊêÔôƠơƯưYy", u"ÃÑÕãñõĨĩŨũṼṽẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ"},
    {u'\u0304', u"AaEeIiOoUuÜüÄäȦȧÆæǪǫÖöÕõȮȯYyИиУуGgḶḷṚṛ", u"ĀāĒēĪīŌōŪūǕǖǞǟǠǡǢǣǬǭȪȫȬȭȰȱȲȳӢӣӮӯḠḡḸḹṜṝ"},
    {u'\u0306', u"AaEeGgIiOoUuУИиуЖжАаЕеȨȩẠạ", u"ĂăĔĕĞğĬĭŎŏŬŭЎЙйўӁӂӐӑӖӗḜḝẶặ"},
    {u'\u0307', u"CcEeGgIZzAaOoBbDdFfHhMmNnPpRrSsŚśŠšṢṣTtWwXxYyſ", u"ĊċĖėĠġİŻżȦȧȮȯḂḃḊḋḞḟḢḣṀṁṄṅṖṗṘṙṠṡṤṥṦṧṨṩṪṫẆẇẊẋẎẏẛ"},
    {u'\u0308', u"AEIOUaeiouyYΙΥιυЕІеіАаӘәЖжЗзИиОоӨөЭэУуЧчЫыHhÕõŪūWwXxt",
     u"ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёїӒӓӚӛӜӝӞӟӤӥӦӧӪӫӬӭӰӱӴӵӸӹḦḧṎṏṺṻẄẅẌẍẗ"},
    {u'\u0309', u"AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy", u"ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ"},
    {u'\u030A', u"AaUuwy", u"ÅåŮůẘẙ"},
    {u'\u030B', u"OoUuУу", u"ŐőŰűӲӳ"},
    {u'\u030C', u"CcDdEeLlNnRrSsTtZzAaIiOoUuÜüGgKkƷʒjHh", u"ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǙǚǦǧǨǩǮǯǰȞȟ"},
    {u'\u030F', u"AaEeIiOoRrUuѴѵ", u"ȀȁȄȅȈȉȌȍȐȑȔȕѶѷ"},
    {u'\u0311', u"AaEeIiOoRrUu", u"ȂȃȆȇȊȋȎȏȒȓȖȗ"},
    {u'\u031B', u"OoUu", u"ƠơƯư"},
    {u'\u0323', u"BbDdHhKkLlMmNnRrSsTtVvWwZzAaEeIiOoƠơUuƯưYy", u"ḄḅḌḍḤḥḲḳḶḷṂṃṆṇṚṛṢṣṬṭṾṿẈẉẒẓẠạẸẹỊịỌọỢợỤụỰựỴỵ"},
    {u'\u0324', u"Uu", u"Ṳṳ"},
    {u'\u0325', u"Aa", u"Ḁḁ"},
    {u'\u0326', u"SsTt", u"ȘșȚț"},
    {u'\u0327', u"CcGgKkLlNnRrSsTtEeDdHh", u"ÇçĢģĶķĻļŅņŖŗŞşŢţȨȩḐḑḨḩ"},
    {u'\u0328', u"AaEeIiUuOo", u"ĄąĘęĮįŲųǪǫ"},
    {u'\u032D', u"DdEeLlNnTtUu", u"ḒḓḘḙḼḽṊṋṰṱṶṷ"},
    {u'\u032E', u"Hh", u"Ḫḫ"},
    {u'\u0330', u"EeIiUu", u"ḚḛḬḭṴṵ"},
    {u'\u0331', u"BbDdKkLlNnRrTtZzh", u"ḆḇḎḏḴḵḺḻṈṉṞṟṮṯẔẕẖ"},
    {u'\u3099', u"かきくけこさしすせそたちつてとはひふへほうゝカキクケコサシスセソタチツテトハヒフヘホウワヰヱヲヽ",
     u"がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヸヹヺヾ"},
    {u'\u309A', u"はひふへほハヒフヘホ", u"ぱぴぷぺぽパピプペポ"},
});

struct Character {
  char16_t code = 0;  // 0 for what is not a character of up to three bytes.
  size_t size = 1;
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const size_t size = lead < 0xE0 ? 2 : 3;
  if (lead < 0xC2 || lead >= 0xF0 || text.size() < size) return {};
  unsigned code = lead & (size == 2 ? 0x1FU : 0x0FU);
  for (const unsigned char byte : text.substr(1, size - 1)) {
    if ((byte & 0xC0U) != 0x80U) return {};
    code = code << 6U | (byte & 0x3FU);
  }
  return {static_cast<char16_t>(code), size};
}

void append_character(unsigned code, std::string& text) {
  if (code >= 0x800) text += static_cast<char>(0xE0U | code >> 12U);
  if (code >= 0x80) text += static_cast<char>((code >= 0x800 ? 0x80U : 0xC0U) | (code >> 6U & 0x3FU));
  text += static_cast<char>(code >= 0x80 ? 0x80U | (code & 0x3FU) : code);
}

// 0 if the two make no letter.
char16_t letter_with(char16_t letter, char16_t mark) {
  if (mark < kAccents.front().mark) return 0;
  const auto* accent = std::ranges::find(kAccents, mark, &Accent::mark);
  const size_t index = accent != kAccents.end() ? accent->bare.find(letter) : std::u16string_view::npos;
  return index != std::u16string_view::npos ? accent->marked[index] : u'\0';
}

bool append_decomposed(char16_t letter, std::string& text) {
  for (const Accent& accent : kAccents) {
    const size_t index = accent.marked.find(letter);
    if (index == std::u16string_view::npos) continue;
    if (!append_decomposed(accent.bare[index], text)) append_character(accent.bare[index], text);
    append_character(accent.mark, text);
    return true;
  }
  return false;
}

}  // namespace

std::string with_composed_accents(std::string text) {
  // How the marks begin in UTF-8.
  if (text.find('\xCC') == std::string::npos && text.find("\xE3\x82") == std::string::npos) return text;
  std::string composed;
  composed.reserve(text.size());
  char16_t last = 0;
  size_t last_offset = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const auto [code, size] = first_character(rest);
    if (const char16_t letter = letter_with(last, code); letter != 0) {
      composed.resize(last_offset);
      append_character(letter, composed);
      last = letter;
    } else {
      last = code;
      last_offset = composed.size();
      composed += rest.substr(0, size);
    }
    rest.remove_prefix(size);
  }
  return composed;
}

std::string with_decomposed_accents(std::string_view text) {
  std::string decomposed;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    if (!append_decomposed(code, decomposed)) decomposed += text.substr(0, size);
    text.remove_prefix(size);
  }
  return decomposed;
}

}  // namespace crowdcheck
