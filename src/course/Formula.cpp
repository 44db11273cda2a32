#include "course/Formula.h"

#include "base/Strings.h"
#include "base/Text.h"
#include "course/Toml.h"

#include <gpgpu/Error.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

namespace gpgpu::course {
namespace {

constexpr std::size_t longestFormula = 400; // which also bounds how deep it nests

/// Computes as it reads. Each function takes one level of C's precedence, the loosest first.
class Calculator {
public:
    Calculator(const Formula& formula, const Values& values) : formula(formula), values(values), rest(formula.text) {}

    double All() {
        const double result = Choice();
        if (!Trim(rest).empty())
            Refuse("an operator: + - * / % ** < <= > >= == != or ? :");
        return result;
    }

private:
    double Choice() {
        const double condition = Comparison();
        if (!Take("?"))
            return condition;
        const double ifSo = Choice();
        Expect(":");
        const double ifNot = Choice();
        return condition != 0 ? ifSo : ifNot;
    }

    double Comparison() {
        const double left = Sum();
        const auto truth = [](bool holds) { return holds ? 1.0 : 0.0; };
        return Take("<=")   ? truth(left <= Sum())
               : Take(">=") ? truth(left >= Sum())
               : Take("==") ? truth(left == Sum())
               : Take("!=") ? truth(left != Sum())
               : Take("<")  ? truth(left < Sum())
               : Take(">")  ? truth(left > Sum())
                            : left;
    }

    double Sum() {
        for (double sum = Product();;)
            if (Take("+"))
                sum += Product();
            else if (Take("-"))
                sum -= Product();
            else
                return sum;
    }

    double Product() {
        for (double product = Power();;)
            if (Take("*"))
                product *= Power();
            else if (Take("/"))
                product /= Power();
            else if (Take("%"))
                product = std::fmod(product, Power());
            else
                return product;
    }

    double Power() {
        if (Take("-"))
            return -Power();
        const double base = Atom();
        return Take("**") ? std::pow(base, Power()) : base;
    }

    double Atom() {
        if (Take("(")) {
            const double inside = Choice();
            Expect(")");
            return inside;
        }
        const bool isNumber = !rest.empty() && ((rest[0] >= '0' && rest[0] <= '9') || rest[0] == '.');
        std::size_t length = 0;
        while (length < rest.size() &&
               (IsWordCharacter(rest[length]) ||
                (isNumber && (rest[length] == '.' || ((rest[length] == '-' || rest[length] == '+') &&
                                                      (rest[length - 1] == 'e' || rest[length - 1] == 'E'))))))
            length++;
        const std::string word(rest.substr(0, length));
        if (word.empty() || (isNumber && !ParseNumber(word)))
            Refuse("a number or a name");
        rest.remove_prefix(length);
        return isNumber ? ParseNumber(word).value_or(0) : Take("(") ? Call(word) : ValueOf(word);
    }

    double Call(const std::string& name) {
        const std::vector<std::string> known = {"ceil", "floor", "log2", "sqrt", "min", "max"};
        if (std::count(known.begin(), known.end(), name) == 0)
            formula.Fail(
                fmt::format("there is no function `{}`{}\nThere are {}", name, DidYouMean(name, known), Join(known)));
        double result = Choice();
        if (name == "min" || name == "max") {
            Expect(",");
            const double other = Choice();
            result = name == "min" ? std::min(result, other) : std::max(result, other);
        }
        Expect(")");
        return name == "ceil"    ? std::ceil(result)
               : name == "floor" ? std::floor(result)
               : name == "log2"  ? std::log2(result)
               : name == "sqrt"  ? std::sqrt(result)
                                 : result;
    }

    double ValueOf(const std::string& name) const {
        if (const auto found = values.find(name); found != values.end())
            return found->second;
        std::vector<std::string> names;
        names.reserve(values.size());
        for (const auto& value : values)
            names.push_back(value.first);
        formula.Fail(
            fmt::format("`{}` is not known here{}\nIt may use {}", name, DidYouMean(name, names), Join(names)));
    }

    bool Take(std::string_view symbol) {
        rest = Trim(rest);
        const bool isThere = rest.starts_with(symbol);
        rest.remove_prefix(isThere ? symbol.size() : 0);
        return isThere;
    }

    void Expect(const std::string& symbol) {
        if (!Take(symbol))
            Refuse('`' + symbol + '`');
    }

    [[noreturn]] void Refuse(const std::string& wanted) const {
        if (!rest.empty() && static_cast<unsigned char>(rest[0]) >= 0x80)
            formula.Fail("it has " + DescribeForeignCharacter(rest));
        formula.Fail(
            fmt::format("{} there must be {}", rest.empty() ? "at its end" : fmt::format("before `{}`", rest), wanted));
    }

    const Formula& formula;
    const Values& values;
    std::string_view rest;
};

} // namespace

Formula Formula::From(const Toml& value) {
    if (value.kind == Toml::Number)
        return {fmt::format("{}", value.number), value.place};
    if (value.kind != Toml::Text || Trim(value.text).empty() || value.text.size() > longestFormula)
        value.Fail(fmt::format(R"(`{}` takes a number, or a formula in quotes such as "2 * n", of up to {} characters)",
                               value.key, longestFormula));
    return {value.text, value.place};
}

double Formula::Evaluate(const Values& values) const {
    const double result = Calculator(*this, values).All();
    if (!std::isfinite(result))
        Fail("it has no finite value; look for a division by 0");
    return result;
}

std::int64_t Formula::Whole(const Values& values, double lowest, double highest) const {
    const double result = Evaluate(values);
    if (result != std::floor(result))
        Fail(fmt::format("it is {:g}, and must be whole; `/` keeps the fraction, so use ceil() or floor()", result));
    if (result < lowest || result > highest)
        Fail(fmt::format("it is {}, and must be from {} to {}", result, lowest, highest));
    return static_cast<std::int64_t>(result);
}

void Formula::Fail(const std::string& problem) const {
    throw InputError(fmt::format(R"({}: in "{}", {})", place, text, problem));
}

} // namespace gpgpu::course
