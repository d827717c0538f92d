#include "base/text/code_page.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <iconv.h>

#include <array>
#include <iterator>
#include <sstream>
#include <vector>

#include "base/text/text.h"

namespace crowdcheck {
namespace {

std::string encoded(std::string text, const char* code_page) {
  std::string bytes(text.size(), ' ');
  char* in = text.data();
  char* out = bytes.data();
  size_t in_left = text.size();
  size_t out_left = bytes.size();
  iconv_t converter = iconv_open(code_page, "UTF-8");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  EXPECT_EQ(in_left, 0) << text << " is not in " << code_page;
  return bytes.substr(0, bytes.size() - out_left);
}

std::vector<std::string> split_names(const std::string& names) {
  std::istringstream stream(names);
  return {std::istream_iterator<std::string>(stream), {}};
}

std::string table_with_ids(const std::string& names) {
  std::string table = "time,id,x,y\n";
  for (const std::string& name : split_names(names)) table += "0.4," + name + ",1.5,2\n";
  return table;
}

struct NameList {
  const char* code_page;
  const char* names;
};

constexpr auto kWesternNames = std::to_array<const char*>({
    "Müller Jürgen Jörg Weiß Größe Tür Käthe Özdemir Schäfer Fußgänger Übergang",
    "Zoë René Hélène François Noël Benoît Jérôme Anaïs Émilie Geneviève Inès cœur où çà forêt Loïc",
    "José Núñez Muñoz Iñaki Ángel nº1 1ª ¿qué? ¡Ánimo! João Conceição Simões Inês irmã",
    "Niccolò Giosuè Noè città Cantù lunedì Antònia",
    "Søren Bjørn Åse Kjær Øyvind Ærø Høeg Sandøe Tromsø Håkan Hämäläinen Jääskeläinen Tõnu",
    "Þór Guðrún Sigurður Bergþór Ægir Davíð þú",
    "m² kg/m³ 20°C µm ±5 5€ £5 “ann” ann’s l’été… «Éé» ½ 3×4 © § Ø5 –k “à",
});

constexpr auto kReadableNames = std::to_array<NameList>({
    {"WINDOWS-1250", "Łukasz Michał Paweł Małgorzata Grażyna Błażej Wałęsa Dąbrowski Wiśniewski Zieliński Jędrzej"},
    {"WINDOWS-1250", "Jiří Ondřej Zdeněk Vojtěch Kateřina Věra Růžena Dvořák Černý Kučera Soňa Tomáš Novák"},
    {"WINDOWS-1250", "Ivić Kovačević Babić Marić Jurić Knežević Vuković Anđela Krešimir"},
    {"WINDOWS-1251", "Иван Ольга Пётр Анна Сергей Мария Дмитрий Юлия Ян Алексей Наталья выход"},
    {"CP932", "田中 佐藤 鈴木 高橋 渡辺 伊藤 山本 中村 小林 さくら ひろし ユキ 林 森 出口 太郎 花子 ソラ"},
});

constexpr auto kUnreadableNames = std::to_array<NameList>({
    {"ISO-8859-2", "Łukasz Michał Paweł Małgorzata Grażyna Błażej Wałęsa Dąbrowski Wiśniewski Zieliński"},
    {"WINDOWS-1253", "Γιώργος Μαρία Νίκος Ελένη Δημήτρης Άννα"},
    {"WINDOWS-1254", "İbrahim Yılmaz Şahin Barış Işık Kılıç"},
    {"KOI8-R", "Иван Ольга Пётр Анна Сергей Мария Дмитрий Юлия"},
    {"GBK", "王小明 李华 张伟 刘洋 陈静 出口"},
    {"EUC-KR", "김민수 이서연 박지훈 출구"},
});

TEST(CodePage, ReadsWesternNamesAloneAndTogether) {
  std::string all;
  for (const char* names : kWesternNames) {
    all += table_with_ids(names);
    EXPECT_EQ(decode_text(encoded(all, "WINDOWS-1252")), all);
    for (const std::string& name : split_names(names)) {
      EXPECT_EQ(decode_text(encoded(table_with_ids(name), "WINDOWS-1252")), table_with_ids(name));
    }
  }
}

TEST(CodePage, ReadsOneAccentedLetterInALargeTable) {
  std::string table;
  for (int row = 0; row < 20000; ++row) table += row == 12345 ? "0.4,Irène,1.5,2\n" : "0.4,ann,1.5,2\n";
  EXPECT_EQ(decode_text(encoded(table, "WINDOWS-1252")), table);
}

TEST(CodePage, ReadsOtherCodePagesFromEnoughWords) {
  for (const auto& [code_page, names] : kReadableNames) {
    EXPECT_EQ(decode_text(encoded(table_with_ids(names), code_page)), table_with_ids(names));
  }
}

TEST(CodePage, ReadsOrMarksEveryRunOfNamesFromAList) {
  std::vector<NameList> lists(kReadableNames.begin(), kReadableNames.end());
  lists.insert(lists.end(), kUnreadableNames.begin(), kUnreadableNames.end());
  for (const auto& [code_page, names] : lists) {
    const std::vector<std::string> all = split_names(names);
    for (size_t first = 0; first < all.size(); ++first) {
      std::string text;
      for (size_t last = first; last < all.size(); ++last) {
        text += all[last] + "\n";
        const std::optional<std::string> decoded = decode_text(encoded(text, code_page));
        if (!decoded && first == last) continue;  // One word with a byte that Windows-1252 lacks is not taken for text.
        const std::vector<std::string> read = split_names(decoded.value_or(""));
        ASSERT_EQ(read.size(), last - first + 1) << text;
        for (size_t k = 0; k < read.size(); ++k) {
          EXPECT_TRUE(read[k] == all[first + k] || !is_readable(read[k])) << read[k] << " in " << code_page << text;
        }
      }
    }
  }
}

TEST(CodePage, OneDoubtfulWordMarksOnlyTheWordsThatTheCodePagesReadDifferently) {
  const std::string text = decode_text(encoded("Jiří Tomáš Břetislav", "WINDOWS-1250")).value_or("");
  const auto is_marked = testing::Not(testing::Truly(is_readable));
  EXPECT_THAT(split_names(text), testing::ElementsAre(is_marked, "Tomáš", is_marked));
}

TEST(CodePage, KeepsUtf8NamesBesideCommentsInAnotherCodePage) {
  const std::string comment = encoded("# Иван Ольга Анна Сергей Мария Дмитрий\n", "WINDOWS-1251");
  EXPECT_THAT(decode_text(comment + "Zoë").value_or(""), testing::EndsWith("\nZoë"));
}

std::string warning_for(const std::string& text, const char* code_page) {
  const std::optional<DecodedFile> decoded = decode_file("f.csv", encoded(text, code_page));
  return decoded ? decoded->warning : "not text";
}

TEST(CodePage, WarnsOfTheFirstAmbiguousWordAndKeepsTheWesternReading) {
  for (const std::string end : {"\n", "\r\n", "\r", "\r\r\n"}) {
    const std::string bytes = encoded(fmt::format("Müller{0}x(`Zięba`){0}Bęben Zięba", end), "WINDOWS-1250");
    const DecodedFile decoded = decode_file("f.csv", bytes).value_or(DecodedFile());
    EXPECT_EQ(decoded.text, "Müller\nx(`Ziêba`)\nBêben Ziêba");
    EXPECT_EQ(decoded.warning,
              "f.csv:2: the file is read as Windows-1252, which gives 'Ziêba', but in Windows-1250 that is 'Zięba'; "
              "save it as UTF-8 (in a spreadsheet, as 'CSV UTF-8')");
  }
}

TEST(CodePage, NoNameIsMisreadWithoutAWarning) {
  constexpr auto kNames = std::to_array<NameList>({
      {"WINDOWS-1250", "Zięba ZIĘBA Sęp Mętel Częstochowa Gęsiak Bąk Łoś Żak Koń Bańka Kuś Jaś Śliwa są wejście Paweł"},
      {"WINDOWS-1250", "Krčma Vlček Renč Čtvrtek Hřebík Bedřich Petře Janů Bětka Město Maďa Vaněk Ľubo Vŕba Stĺp Kľúč"},
      {"WINDOWS-1250", "Đuro Ćiro Srđan Međa Győr Kőrösi Erdős Szűr Tűz Ştefan Ioniţă Mănescu Sămi uşă Ţara"},
      {"WINDOWS-1251", "А Б я за № ЖД её Ян gate_В"},
      {"CP932", "北 内 南 東 西 勇 明 北口 中 上 下"},
  });
  for (const auto& [code_page, names] : kNames) {
    for (const std::string& name : split_names(names)) {
      const std::optional<DecodedFile> decoded = decode_file("f.csv", encoded(name + "\n", code_page));
      if (!decoded || !is_readable(decoded->text)) continue;
      EXPECT_THAT(decoded->warning, testing::HasSubstr("that is '" + name + "'")) << decoded->text;
    }
  }
  EXPECT_THAT(warning_for("А", "WINDOWS-1251"), testing::HasSubstr("'À', but in Windows-1251 that is 'А'"));
  EXPECT_THAT(warning_for("北", "CP932"), testing::HasSubstr("'–k', but in Shift-JIS that is '北'"));
}

TEST(CodePage, DoesNotWarnOfWhatIsTheSameEitherWayOrOnlyWestern) {
  const std::string names =
      "Müller José Zoë Tür Größe François Jérôme Šiša 20°C 20ºC µm ±5 m² kg/m³ 5€ £5 ½ 3×4 nº1 1ª © “ann” ann’s "
      "Hélène Irène Geneviève Inès Anaïs Loïc cœur où même Muñoz Núñez Iñaki ¿qué? João Conceição Simões Niccolò città "
      "Søren Bjørn Jørgen Åse Håkan Kjær Øyvind Ærø Tromsø Þór Guðrún Ægir ÄÖÜ «Éé» l’été… år él";
  EXPECT_EQ(warning_for(table_with_ids(names), "WINDOWS-1252"), "");
  for (const std::string& name : split_names(names)) EXPECT_EQ(warning_for(name + "\n", "WINDOWS-1252"), "");
}

TEST(CodePage, OtherWordsCanRuleOutCyrillicAndJapanese) {
  EXPECT_THAT(warning_for("Anne à Paris", "WINDOWS-1252"), testing::HasSubstr("Windows-1251"));
  EXPECT_EQ(warning_for("Hélène à Paris", "WINDOWS-1252"), "");
  EXPECT_EQ(warning_for("“a gate” here", "WINDOWS-1252"), "");
}

TEST(CodePage, DoesNotWarnOfUnicodeOrOfACodePageThatIsRecognised) {
  EXPECT_EQ(decode_file("f.csv", "Ziêba Zięba").value_or(DecodedFile{"", "not text"}).warning, "");
  for (const auto& [code_page, names] : kReadableNames) EXPECT_EQ(warning_for(table_with_ids(names), code_page), "");
}

}  // namespace
}  // namespace crowdcheck
