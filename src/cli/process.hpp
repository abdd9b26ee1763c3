#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace isleplan::cli {

/// The running program's file, or an empty path.
[[nodiscard]] std::filesystem::path own_program();

/// Runs a command, whose first word is looked up on the PATH, and says whether it exited with 0.
[[nodiscard]] bool succeeds(std::vector<std::string> command);

/// Runs a command on `input`, and returns what it prints. It gets TERM once it `should_stop`, and the result is empty
/// if it then ends without success. Any other failure throws.
[[nodiscard]] std::optional<std::string> output_of(std::vector<std::string> command, const std::string& input,
                                                   const std::function<bool()>& should_stop);

/// Replaces this process with a command. It returns, with errno set, only if that fails.
void become(std::vector<std::string> command);

/// GNU OpenMP lets a waiting thread spin for milliseconds. Where other programs share the cores, that keeps out the
/// very thread it waits for, and short generations become tens of times slower. It reads its settings before `main`,
/// so this starts the program again with `arguments`, in the same process, and with a shorter spin. It returns if that
/// has been done or fails, or if the user has chosen how threads wait or where they run.
void restart_with_short_spins(std::vector<std::string> arguments);

}  // namespace isleplan::cli
