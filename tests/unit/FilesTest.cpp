#include "Testing.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "files/AtomicFile.h"
#include "files/Image.h"
#include "files/Npy.h"
#include "files/Palette.h"
#include "files/Table.h"

#include <fmt/format.h>

#include <array>
#include <cstdint>
#include <filesystem>
#include <iterator>
#include <string>
#include <vector>

namespace gpgpu {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

TEST(Text, EveryEncodingGivesTheSameText) {
    const std::string clean = "a\xC3\xA9\xE2\x82\xAC\nb\n";
    for (const std::string& bytes :
         {"\xEF\xBB\xBF" + clean, "a\xE9\x80\r\nb"s, "a\xE9\x80\rb\r\x1A"s,
          "\xFF\xFE"
          "a\0\xE9\0\xAC\x20\r\0\n\0b\0"s,
          "\0a\0\xE9\x20\xAC\0\n\0b"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\xAC\x20\0\0\n\0\0\0b\0\0\0"s})
        EXPECT_EQ(DecodeText(bytes, "f"), clean);
    EXPECT_EQ(DecodeText("\xFF\xFE\x3D\xD8\x00\xDE"s, "f"), "\xF0\x9F\x98\x80\n");
}

TEST(Text, RefusesWhatIsNotText) {
    ExpectRefusal([] { DecodeText("PK\3\4 zipped \0 document"s, "f.docx"); }, "not plain text");
}

RC_GTEST_PROP(Text, DecodingTwiceChangesNothing, (const std::string& bytes)) {
    const std::string once = DecodeText("text: " + ReplaceAll(bytes, "\0"s, ""), "f");
    RC_ASSERT(DecodeText(once, "f") == once);
}

RC_GTEST_PROP(Table, ReadsBackInEveryDialect, ()) {
    const auto rows = *rc::gen::nonEmpty<std::vector<std::array<int, 3>>>();
    const std::string separator = *rc::gen::element<std::string>(",", ", ", ";", "\t", "  ", "|");
    const bool commas = (separator == ";" || separator == "\t") && *rc::gen::arbitrary<bool>();
    std::string text = *rc::gen::element<std::string>("", "Run 7 of the lab\n\n", "# comment\n", "sep=;\n");
    text += Join({"Y", "\"x\"", "v_x (m/s)"}, separator) + '\n';
    for (const auto& row : rows) {
        const auto cell = [&](std::size_t i) {
            return ReplaceAll(fmt::format("{}", row[i] / 8.0), ".", commas ? "," : ".");
        };
        text += Join({cell(0), cell(1), cell(2)}, separator) +
                *rc::gen::element<std::string>("\n", "\n\n", separator + "\n");
    }
    const Table table(text, "t", {"x"});
    RC_ASSERT(table.Header() == (std::vector<std::string>{"y", "x", "vx"}));
    RC_ASSERT(table.Rows() == rows.size());
    for (std::size_t i = 0; i < 3 * rows.size(); i++)
        RC_ASSERT(table.Number(i / 3, i % 3) == rows[i / 3][i % 3] / 8.0);
}

TEST(Table, NamesTheLineOfEachFault) {
    const auto read = [](const char* text) {
        return [text] {
            const Table table(text, "t.csv", {"x"});
            for (std::size_t i = 0; i < table.Rows() * table.Columns(); i++)
                table.Number(i / table.Columns(), i % table.Columns());
        };
    };
    ExpectRefusal(read("x,y\n1,2\n0,5,0,7\n"), "t.csv:3: this row has 4 values");
    ExpectRefusal(read("x;y\n1.234;2\n0,5;1\n"), "t.csv:3: the table has both");
    ExpectRefusal(read("x,y\noops,oops\n1,2\n"), "t.csv:2: 'oops'");
    ExpectRefusal(read("x,y\n1,nan\n"), "t.csv:2: 'nan'");
    ExpectRefusal(read("x,y\n1\n1,2\n"), "t.csv:2: column y is empty");
    ExpectRefusal(read("x,y\n#DIV/0!,2\n1,2\n"), "t.csv:2: '#DIV/0!'");
    ExpectRefusal(read("x,y\n"), "no rows");
}

RC_GTEST_PROP(Npy, ReadsWhatItWritesAndRefusesAnyTruncation, ()) {
    const auto values = *rc::gen::nonEmpty<std::vector<float>>();
    const std::string bytes =
        NpyHeader({values.size(), 1}) + std::string(reinterpret_cast<const char*>(values.data()), 4 * values.size());
    RC_ASSERT(ParseNpy(bytes, "a").values == std::vector<double>(values.begin(), values.end()));
    RC_ASSERT_THROWS_AS(ParseNpy(bytes.substr(0, *rc::gen::inRange<std::size_t>(0, bytes.size())), "a"), InputError);
}

TEST(Npy, AShapeThatOverflowsIsRefused) {
    ExpectRefusal([] { ParseNpy(NpyHeader({1ULL << 62, 4}) + "abcd", "a"); }, "cut short");
}

TEST(Quantize, RoundsClampsAndGivesMidGreyForAnEmptyRange) {
    std::vector<std::uint8_t> levels(5);
    Quantize(std::vector{-9.0F, -4.0F, -3.0F, -2.0F, 9.0F}, -4, -2, levels);
    EXPECT_EQ(levels, (std::vector<std::uint8_t>{0, 0, 128, 255, 255}));
    Quantize(std::vector(5, 3.0F), 3, 3, levels);
    EXPECT_EQ(levels, std::vector<std::uint8_t>(5, 128));
}

TEST(Palette, BlendsBetweenRowsInAnySpelling) {
    for (const char* text : {"position,r,g,b\n0,0,0,255\n1,255,0,0\n", "1 #FF0000\n0 #0000ff\n",
                             "Blue;Green;Red;Position\n1;0;0;-50\n0;0;1;50\n"})
        EXPECT_EQ(Palette(text, "p").At(0.25F), (Colour{63.75F, 0, 191.25F})) << text;
    ExpectRefusal([] { Palette("position,colour\n0,#000000\n1,red\n", "p"); }, "p:3: 'red' is not a colour");
}

TEST(AtomicFile, NothingChangesUntilCommit) {
    const fs::path folder = fs::path(testing::TempDir()) / "gpgpu-atomic-test";
    fs::remove_all(folder);
    fs::create_directories(folder);
    WriteFile(folder / "f", "old");
    AtomicFile(folder / "f").Write("abandoned");
    EXPECT_EQ(ReadBytes(folder / "f", 99), "old");
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);

    fs::create_symlink("f", folder / "link");
    WriteFile(folder / "link", "new");
    EXPECT_EQ(ReadBytes(folder / "f", 99), "new");
    EXPECT_THROW(CheckWritable(folder / "f", 1e30), WriteError);
    fs::remove_all(folder);
}

} // namespace
} // namespace gpgpu
