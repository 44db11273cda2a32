// The checker's results, for a student, a script and a spreadsheet.
#pragma once

#include "check/Checker.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gpgpu {

/// `brief` leaves out the checks that passed.
void PrintReport(const FileReport& report, bool brief);
/// That, and it writes the picture beside the file.
void ShowReport(FileReport& report, bool brief);
Json ReportsAsJson(const std::vector<FileReport>& reports);
std::string ReportsAsCsv(const std::vector<FileReport>& reports);

/// Quoted, and safe to open in a spreadsheet.
std::string CsvCell(const std::string& text);
/// With the mark that Excel needs, if there is more than ASCII in it.
std::string ForSpreadsheets(const std::string& csv);

/// A report as one process hands it to another. It decodes to nothing if it is not whole.
std::string EncodeReport(const FileReport& report);
std::optional<FileReport> DecodeReport(std::string_view bytes);

/// "ok", "FAIL", "note" or "skip".
const char* MarkOf(Verdict::Status status);
/// With a failure's cause on a line of its own.
std::string MessageOf(const CheckResult& check);

} // namespace gpgpu
