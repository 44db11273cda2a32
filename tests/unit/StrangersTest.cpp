#include "Testing.h"
#include "compute/BuildLog.h"
#include "compute/CodeText.h"
#include "harness/Roles.h"

#include <string>
#include <vector>

namespace gpgpu {
namespace {

RC_GTEST_PROP(Fingerprints, IgnoreCommentsAndSpacingAndNothingElse, ()) {
    const auto tokens = *rc::gen::nonEmpty(
        rc::gen::container<std::vector<std::string>>(rc::gen::element<std::string>("a", "b1", "+", "(", ";", "42")));
    const auto written = [&] {
        std::string text;
        for (const std::string& token : tokens)
            text += token + *rc::gen::element<std::string>(" ", "\n\t", "/* a */", " // b ;\n");
        return text;
    };
    RC_ASSERT(TokensOf(written()) == tokens);
    RC_ASSERT(Fingerprint(written()) == Fingerprint(written()));
    RC_ASSERT(Fingerprint(written()) != Fingerprint(written() + "a"));
}

TEST(KernelNames, AreFoundBehindAttributes) {
    EXPECT_EQ(KernelsDeclaredIn(
                  "// kernel void no(\nfloat f(float x);\n__kernel __attribute__((reqd_work_group_size(8, 1, 1)))\n"
                  "void first(global int* a) { f(1); }\nvoid kernel second() {}\n__global__ void third()"),
              (std::vector<std::string>{"first", "second", "third"}));
}

TEST(BuildLogs, LookTheSameFromEveryDriver) {
    const std::string source = "#line 1 \"C:/a b.cl\"\n\n\treturn fract(x);\n";
    for (const char* log :
         {"1 error.\nerror: C:/a b.cl:2:9 <Spelling=/usr/share/pocl/_renames.h:93:24>: no matching function for call "
          "to '_cl_fract'\nDevice x failed",
          "C:/a b.cl:2:9: error: no matching function for call to 'fract'\nopencl-c.h:9:1: note: candidate"}) {
        const std::string shown = ExplainErrors(log, source);
        EXPECT_TRUE(shown.starts_with(
            "C:/a b.cl:2:9: error: no matching function for call to 'fract'\n    return fract(x);\n           ^\n"))
            << shown;
        EXPECT_TRUE(shown.ends_with("does the same.")) << shown;
    }
    EXPECT_EQ(ExplainErrors("ptxas gave up", source), "ptxas gave up");
}

RC_GTEST_PROP(BuildLogs, OfAnyShapeKeepTheirFirstError, ()) {
    std::string log = "k.cl:1:1: error: first\n";
    for (const std::string& piece : *rc::gen::container<std::vector<std::string>>(
             rc::gen::element<std::string>("error: ", ": error: ", "warning: ", "k.cl", ":1", ":999", ":-3", ": ", "\n",
                                           " <Spelling=", " (aka '", "comma operator", "expected expression")))
        log += piece;
    const std::string source = "#line 1 \"k.cl\"\nfloat2(a, b)\n";
    RC_ASSERT(ExplainErrors(log, source).starts_with("k.cl:1:1: error: first\n    float2(a, b)\n    ^"));
    RC_ASSERT(ExplainWarnings(log, source).find("first") == std::string::npos);
}

std::vector<std::string> RolesFor(const std::vector<Parameter>& parameters, const Binds& binds = {}) {
    Vocabulary vocabulary(
        {{"positions", {"float*"}}, {"dt", {"float"}}, {"damping", {"float"}}, {"cursor", {"float2"}}});
    vocabulary.rules = {{"dt", {"delta"}}, {"cursor", {"mouse"}}};
    vocabulary.inOrder = {"positions"};
    std::vector<Slot> slots;
    slots.reserve(parameters.size());
    for (const Parameter& parameter : parameters)
        slots.push_back({parameter, static_cast<cl_uint>(slots.size()), 0, 4});
    AssignByName(slots, vocabulary, binds);
    AssignTheRest(slots, vocabulary, [](const std::string& name) { return name == "spare"; });
    std::vector<std::string> roles;
    roles.reserve(slots.size());
    for (const Slot& slot : slots)
        roles.push_back(slot.role);
    return roles;
}

TEST(Roles, ComeFromFlagsNamesAndOrder) {
    using Names = std::vector<std::string>;
    EXPECT_EQ(RolesFor({{"theMouse", "float*"}, {"q", "float*"}, {"fDeltaTime", "double"}, {"spare", "int"}}),
              (Names{"cursor", "positions", "dt", ""}));
    EXPECT_EQ(RolesFor({{"dt", "float"}, {"h", "float"}}, {{"h", "DT"}, {"dt", "damping"}}), (Names{"damping", "dt"}));
    EXPECT_EQ(RolesFor(std::vector<Parameter>(2)), (Names{"positions", "dt"}));
    ExpectRefusal(
        [] {
            RolesFor({{"delta1", "float"}, {"delta2", "float"}});
        },
        "--bind delta1=dt --bind delta2=damping");
    ExpectRefusal([] { RolesFor({{"dt", "int"}}); }, "must be float");
    ExpectRefusal([] { RolesFor({{"h", "float"}}, {{"h", "dampng"}}); }, "did you mean 'damping'");
}

} // namespace
} // namespace gpgpu
