#include "study/messages.hpp"

#include "islands/mpi/bytes.hpp"
#include "run/options/option_bytes.hpp"

namespace isleplan {
namespace {

constexpr int message_tag = 0;

}  // namespace

auto fields(Is<Outcome> auto& it) {
    return std::tie(it.status.stage, it.status.reason, it.status.value, it.signalled, it.set_aside, it.warnings);
}

std::string encode(const std::optional<Assignment>& assignment) {
    return assignment ? packed(assignment->instance) + packed(assignment->id) + packed_options(assignment->options)
                      : "";
}

std::optional<Assignment> decode_assignment(const std::string& text) {
    if (text.empty()) return std::nullopt;
    std::string_view bytes = text;
    Assignment assignment;
    unpack(bytes, assignment.instance);
    unpack(bytes, assignment.id);
    assignment.options = unpacked_options(bytes);
    return assignment;
}

std::string encode(const Outcome& outcome) { return packed(outcome); }

Outcome decode_outcome(const std::string& text) { return unpacked<Outcome>(text); }

void send_message(const Ranks& leaders, int receiver, const std::string& text) {
    MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, receiver, message_tag, leaders.native());
}

std::optional<Message> take_message(const Ranks& leaders) {
    if (leaders.size() == 1) return std::nullopt;
    int arrived = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, message_tag, leaders.native(), &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_CHAR, &size);
    Message message{status.MPI_SOURCE, std::string(size, '\0')};
    MPI_Recv(message.text.data(), size, MPI_CHAR, message.sender, message_tag, leaders.native(), MPI_STATUS_IGNORE);
    return message;
}

}  // namespace isleplan
