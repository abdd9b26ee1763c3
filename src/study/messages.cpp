#include "study/messages.hpp"

#include <sstream>

#include "run/option_specs.hpp"

namespace isleplan {
namespace {

constexpr int letter_tag = 0;

/// No path, name or message holds a zero byte, so one ends each field.
std::string join(const std::vector<std::string>& fields) {
    std::string text;
    for (const std::string& field : fields) text.append(field.c_str()).push_back('\0');
    return text;
}

std::vector<std::string> split(const std::string& text) {
    std::istringstream stream(text);
    std::vector<std::string> fields;
    for (std::string field; std::getline(stream, field, '\0');) fields.push_back(field);
    return fields;
}

}  // namespace

std::string encode(const std::optional<Order>& order) {
    if (!order) return {};
    std::vector<std::string> fields{std::to_string(order->instance), order->id};
    for (const auto& [name, value] : order->options.values()) fields.insert(fields.end(), {name, to_text(value)});
    return join(fields);
}

std::optional<Order> decode_order(const std::string& text) {
    if (text.empty()) return std::nullopt;
    const std::vector<std::string> fields = split(text);
    Order order{.instance = std::stoi(fields.at(0)), .id = fields.at(1), .options = {}};
    for (std::size_t at = 2; at < fields.size(); at += 2) order.options.set(fields[at], fields.at(at + 1));
    return order;
}

std::string encode(const Outcome& outcome) {
    return join({std::to_string(static_cast<int>(outcome.status.stage)), outcome.status.reason,
                 outcome.signalled ? "signalled" : "", outcome.set_aside}) +
           join(outcome.warnings);
}

Outcome decode_outcome(const std::string& text) {
    const std::vector<std::string> fields = split(text);
    return {.status = {static_cast<RunStage>(std::stoi(fields.at(0))), fields.at(1)},
            .signalled = !fields.at(2).empty(),
            .set_aside = fields.at(3),
            .warnings = {fields.begin() + 4, fields.end()}};
}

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
