#include "Fuzz.h"
#include "base/Text.h"
#include "files/Palette.h"
#include "files/Table.h"

#include <string>

void Fuzz(const std::string& bytes) {
    using namespace gpgpu;
    const std::string text = DecodeText(bytes, "t");
    const Table table(text, "t", {"x", "position"});
    table.Number(table.Rows() - 1, table.FindColumn("x").value_or(0));
    Palette(text, "t").At(0.3F);
}
