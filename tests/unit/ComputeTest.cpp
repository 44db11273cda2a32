#include "Testing.h"
#include "base/Strings.h"
#include "base/Text.h"
#include "compute/KernelSource.h"
#include "compute/NamedKernel.h"

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {
namespace {

std::string Expand(const std::map<std::string, std::string>& files) {
    return ExpandIncludes(files.at("main.cl"), "main.cl", [&](const Path& path) {
        return files.contains(path.generic_string()) ? std::optional(files.at(path.generic_string())) : std::nullopt;
    });
}

/// What a compiler would call the line that holds `word`.
std::string PlaceOf(const std::string& expanded, const std::string& word) {
    std::string file;
    std::int64_t number = 0;
    for (const std::string_view line : Split(expanded, '\n')) {
        if (line.starts_with("#line ")) {
            number = ParseInteger(Split(line, ' ')[1]).value_or(0);
            file = Split(line, '"')[1];
        } else if (line.find(word) != std::string_view::npos) {
            return file + ":" + std::to_string(number);
        } else {
            number++;
        }
    }
    return "nowhere";
}

RC_GTEST_PROP(Includes, EveryLineKeepsItsPlace, ()) {
    const auto before = *rc::gen::inRange<std::size_t>(0, 9);
    const auto after = *rc::gen::inRange<std::size_t>(0, 9);
    const std::string expanded = Expand({{"main.cl", std::string(before, '\n') + "# include \"my dir\\a.h\" // why\n" +
                                                         std::string(after, '\n') + "MAIN\n"},
                                         {"my dir/a.h", "#include <../b.h>\nINNER\n"},
                                         {"b.h", std::string(after, '\n') + "DEEP\n"}});
    RC_ASSERT(PlaceOf(expanded, "MAIN") == "main.cl:" + std::to_string(before + after + 2));
    RC_ASSERT(PlaceOf(expanded, "INNER") == "my dir/a.h:2");
    RC_ASSERT(PlaceOf(expanded, "DEEP") == "b.h:" + std::to_string(after + 1));
}

TEST(Includes, CommentsAndPragmaOnceAreRespected) {
    const std::string expanded =
        Expand({{"main.cl", "/*\n#include \"main.cl\"\n*/\n#include \"a.h\"\n#include \"a.h\"\n"},
                {"a.h", "#pragma once\nONCE\n"}});
    EXPECT_NE(expanded.find("ONCE"), std::string::npos);
    EXPECT_EQ(expanded.find("ONCE"), expanded.rfind("ONCE"));
}

TEST(Includes, CyclesAndExplosionsAreRefused) {
    ExpectRefusal(
        [] {
            Expand({{"main.cl", "#include \"a.h\"\n"}, {"a.h", "\n#include \"./main.cl\"\n"}});
        },
        "a.h:2: the includes form a cycle");
    std::map<std::string, std::string> doubling = {{"main.cl", "#include \"0\"\n"}};
    for (int i = 0; i < 25; i++)
        doubling[std::to_string(i)] = ReplaceAll("#include \"N\"\n#include \"N\"\n", "N", std::to_string(i + 1));
    ExpectRefusal([&] { Expand(doubling); }, "too many includes");
}

TEST(Includes, TypographicCharactersAreNamedOutsideComments) {
    EXPECT_NO_THROW(Expand({{"main.cl", "// a \xE2\x88\x92 b\nprintf(\"\xC3\xA9\");\n"}}));
    ExpectRefusal(
        [] {
            Expand({{"main.cl", "\na \xE2\x88\x92 b\n"}});
        },
        "main.cl:2:3: this line has a typographic minus");
    ExpectRefusal([] { Expand({{"main.cl", "int\xC2\xA0i;\n"}}); }, "non-breaking space");
    ExpectRefusal([] { Expand({{"main.cl", "#include \xE2\x80\x9Cx.h\xE2\x80\x9D\n"}}); }, "typographic quote");
}

RC_GTEST_PROP(Escaping, LeavesNoControlCharacterAndIsDoneOnce, ()) {
    const std::string bytes = *rc::gen::container<std::string>(
        rc::gen::oneOf(rc::gen::arbitrary<char>(), rc::gen::element('\xC2', '\x9B', '\x1B')));
    const std::string shown = Escaped(bytes);
    for (std::string_view rest = shown; !rest.empty();) {
        const Utf8Character character = FirstCharacter(rest).value_or(Utf8Character{0, 1});
        const auto code = static_cast<unsigned>(character.code);
        RC_ASSERT(code == unsigned{'\n'} || (code >= 0x20U && code < 0x7FU) || code >= 0xA0U);
        rest.remove_prefix(character.length);
    }
    RC_ASSERT(Escaped(shown) == shown);
    RC_ASSERT(Escaped("Zo\xC3\xAB \xE5\xAE\x9F\n") == "Zo\xC3\xAB \xE5\xAE\x9F\n");
}

TEST(Arguments, MatchByNameOrElseInOrder) {
    const std::vector<Offer> offers = {
        {"positions", {"float2*", "float*"}}, {"nrParticles", {"int", "uint"}}, {"dt", {"float"}}};
    EXPECT_EQ(MatchOffers("k", {{"DT", "float"}, {"nr_particles", "uint"}}, offers), (std::vector<std::size_t>{2, 1}));
    EXPECT_EQ(MatchOffers("k", std::vector<Parameter>(2), offers), (std::vector<std::size_t>{0, 1}));
    ExpectRefusal([&] { MatchOffers("k", {{"postions", "float*"}}, offers); }, "did you mean 'positions'");
    ExpectRefusal([&] { MatchOffers("k", {{"dt", "int"}}, offers); }, "must be float");
    ExpectRefusal([&] { MatchOffers("k", std::vector<Parameter>(4), offers); }, "nrParticles");
}

} // namespace
} // namespace gpgpu
