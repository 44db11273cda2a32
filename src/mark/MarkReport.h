// The marks, for a spreadsheet, for each student, and for Gradescope.
#pragma once

#include "cli/Json.h"
#include "mark/Marks.h"

#include <string>
#include <vector>

namespace gpgpu {

std::string MarksAsCsv(const std::vector<Sheet>& sheets);
/// It says nothing about other students.
std::string FeedbackPage(const Sheet& sheet);
/// As Gradescope's results.json.
Json GradescopeResults(const Sheet& sheet);

/// "PATH: REASON" for each file that was not marked.
std::vector<std::string> NotMarked(const std::vector<HandedFile>& files);

} // namespace gpgpu
