#include "run/output/schedule_file.hpp"

#include <algorithm>

#include "formats/schedules/schedule_sheet.hpp"
#include "formats/text/scalars.hpp"
#include "isleplan/formats/schedule_csv.hpp"
#include "storage/output_file.hpp"

namespace isleplan {

bool names_a_workbook(const std::filesystem::path& path) { return lower_case(path.extension().string()) == ".xlsx"; }

std::string schedule_file_content(const Instance& instance, const Schedule& schedule,
                                  const std::filesystem::path& path) {
    if (names_a_workbook(path)) return tables::schedule_to_workbook(instance, schedule);
    std::string text = schedule_to_csv(instance, schedule);
    const bool is_ascii = std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
    return is_ascii || path == "-" || is_own_stream(path) ? text : "\xef\xbb\xbf" + text;
}

}  // namespace isleplan
