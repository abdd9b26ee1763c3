#pragma once

#include <optional>
#include <string>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "study/folder.hpp"

// What passes between the rank that hands out a study's runs and the leaders of the groups that do them.
namespace isleplan {

/// A run to do.
struct Assignment {
    int instance = 0;
    std::string id;
    Options options;  ///< These include the seed.
};

/// How an assignment went. A group's first outcome is empty, and only asks for an assignment.
struct Outcome {
    RunStatus status;
    bool signalled = false;  ///< Whether the group has been told to stop.
    std::string set_aside;   ///< What became of a damaged file.
    std::vector<std::string> warnings;
};

/// The empty text stands for no assignment, which tells a group to finish.
[[nodiscard]] std::string encode(const std::optional<Assignment>& assignment);
[[nodiscard]] std::optional<Assignment> decode_assignment(const std::string& text);
[[nodiscard]] std::string encode(const Outcome& outcome);
[[nodiscard]] Outcome decode_outcome(const std::string& text);

/// This message stops the run that a group is doing. No assignment has the same text.
inline const std::string halt_message = "halt";

struct Message {
    int sender = 0;
    std::string text;
};

void send_message(const Ranks& leaders, int receiver, const std::string& text);
/// A message that has arrived, if any.
[[nodiscard]] std::optional<Message> take_message(const Ranks& leaders);

}  // namespace isleplan
