#include "study/messages.hpp"

#include "islands/mpi/bytes.hpp"
#include "run/options/option_bytes.hpp"

namespace isleplan {
namespace {

constexpr int letter_tag = 0;

}  // namespace

auto fields(Is<Outcome> auto& it) {
    return std::tie(it.status.stage, it.status.reason, it.signalled, it.set_aside, it.warnings);
}

std::string encode(const std::optional<Order>& order) {
    return order ? packed(order->instance) + packed(order->id) + packed_options(order->options) : "";
}

std::optional<Order> decode_order(const std::string& text) {
    if (text.empty()) return std::nullopt;
    std::string_view bytes = text;
    Order order;
    unpack(bytes, order.instance);
    unpack(bytes, order.id);
    order.options = unpacked_options(bytes);
    return order;
}

std::string encode(const Outcome& outcome) { return packed(outcome); }

Outcome decode_outcome(const std::string& text) { return unpacked<Outcome>(text); }

void send_letter(const Ranks& leaders, int receiver, const std::string& text) {
    MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, receiver, letter_tag, leaders.native());
}

std::optional<Letter> take_letter(const Ranks& leaders) {
    if (leaders.size() == 1) return std::nullopt;
    int arrived = 0;
    MPI_Status status{};
    MPI_Iprobe(MPI_ANY_SOURCE, letter_tag, leaders.native(), &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_CHAR, &size);
    Letter letter{status.MPI_SOURCE, std::string(size, '\0')};
    MPI_Recv(letter.text.data(), size, MPI_CHAR, letter.sender, letter_tag, leaders.native(), MPI_STATUS_IGNORE);
    return letter;
}

}  // namespace isleplan
