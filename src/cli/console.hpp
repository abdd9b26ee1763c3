#pragma once

#include <string_view>

/// Results go to stdout, and everything else to stderr.
namespace isleplan::cli {

/// Makes a closed stream, a broken pipe and a file-size limit show as failed writes. Call it before opening any file.
void guard_streams();

/// Writes and flushes, or throws: a result that did not arrive is a failure.
void print_result(std::string_view text);

/// A broken stderr is no reason to stop, so this never throws.
void write_stderr(std::string_view text);

/// Prints each line of `message` behind "isleplan: " and `label`.
void print_message(std::string_view message, std::string_view label = {});
inline void print_warning(std::string_view message) { print_message(message, "warning: "); }
inline void print_error(std::string_view message) { print_message(message, "error: "); }

/// Shows how far the work is: on a terminal as one line that is redrawn, in a log as a plain line now and then.
void print_progress(std::string_view line);
/// Whether it is time for the next `print_progress`.
[[nodiscard]] bool progress_is_due();

}  // namespace isleplan::cli
