#include "formats/json/walker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>
#include <vector>

#include "model/limits.hpp"

namespace isleplan::json {
namespace {

class Walker final : public nlohmann::json::json_sax_t {
public:
    Walker(std::string_view text, Slot root, Faults& faults) : text_(text), next_(std::move(root)), faults_(faults) {}

    bool null() override {
        const Slot slot = take_slot();
        if (!slot.nullable) mismatch(slot, "null");
        return true;
    }
    bool boolean(bool value) override {
        const Slot slot = take_slot();
        const std::string_view text = value ? "true" : "false";
        return slot.takes_boolean ? assign(slot, {Scalar::Kind::string, 0, text}) : mismatch(slot, text);
    }
    bool binary(binary_t& /*value*/) override { return mismatch(take_slot(), "binary data"); }
    bool number_integer(std::int64_t value) override { return scalar({Scalar::Kind::integer, value, {}}); }
    bool number_unsigned(std::uint64_t value) override {
        if (value <= std::numeric_limits<std::int64_t>::max()) return number_integer(static_cast<std::int64_t>(value));
        return scalar({Scalar::Kind::real, 0, std::to_string(value)});
    }
    bool number_float(double /*value*/, const std::string& written) override {
        // The lexer has put the locale's decimal separator for the point.
        std::string text = written;
        if (const auto point = text.find_first_not_of("0123456789+-eE"); point != std::string::npos) text[point] = '.';
        return scalar({Scalar::Kind::real, 0, text});
    }
    bool string(std::string& value) override { return scalar({Scalar::Kind::string, 0, value}); }

    bool start_array(std::size_t /*size*/) override {
        Slot slot = take_slot();
        if (!slot.item) mismatch(std::exchange(slot, {}), "a list");
        if (slot.begin_list) slot.begin_list();
        return open(std::move(slot), true);
    }
    bool start_object(std::size_t /*size*/) override {
        Slot slot = take_slot_for_no_list();
        if (!slot.member) mismatch(std::exchange(slot, {}), "an object");
        if (slot.begin_object) slot.begin_object();
        return open(std::move(slot), false);
    }
    bool end_array() override { return close(); }
    bool end_object() override { return close(); }

    bool key(std::string& name) override {
        Frame& frame = frames_.back();
        count(frame);
        frame.key = name;
        next_ = {};
        if (!frame.slot.member) return true;
        if (frame.keys.insert(name).second) {
            next_ = frame.slot.member(name);
        } else {
            next_.fault = fmt::format("duplicate key {}, expected it once", in_quotes(name));
        }
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        const std::string_view before = text_.substr(0, position == 0 ? 0 : position - 1);
        const std::size_t line_start = before.rfind('\n') + 1;
        const std::string place =
            fmt::format("line {}, column {}", 1 + std::ranges::count(before, '\n'), before.size() - line_start + 1);
        if (position > text_.size()) faults_.fail(place, "the file ends before its JSON does: it is truncated");
        const std::size_t shown_from = std::max(line_start, before.find_last_of(" \t,:[{") + 1);
        const std::string_view near = text_.substr(shown_from, text_.find('\n', before.size()) - shown_from);
        const bool comment = near.starts_with('#');
        faults_.fail(place, fmt::format("not valid JSON at {}: {}", in_quotes(near),
                                        comment ? "a comment starts with // or /*" : cause(error.what())));
    }

private:
    /// A list or an object that is being read.
    struct Frame {
        Slot slot;
        bool is_list = false;
        std::int64_t count = 0;
        std::string key{};
        Keys keys{};
    };

    /// The library's message without its preamble, and without its quotation, which has no bound.
    static std::string_view cause(std::string_view message) {
        message = message.substr(0, std::min(message.find("; last read"), message.find(" parsing '")));
        const std::size_t dash = message.find(" - ");
        return dash == std::string_view::npos ? message.substr(message.find("] ") + 2) : message.substr(dash + 3);
    }

    [[nodiscard]] std::string path() const {
        std::string path;
        for (const Frame& frame : frames_) {
            if (frame.is_list) {
                path += fmt::format("[{}]", frame.count - 1);
                continue;
            }
            const std::string quoted = in_quotes(frame.key);
            const bool plain = !frame.key.empty() && quoted.size() == frame.key.size() + 2;
            path += (path.empty() ? "" : ".") + (plain ? frame.key : quoted);
        }
        return path;
    }

    void count(Frame& frame) {
        if (++frame.count <= limits::operations) return;
        frames_.pop_back();
        faults_.fail(path(), fmt::format("found more than {} entries, which is the limit", limits::operations));
    }

    Slot take_slot() {
        if (frames_.empty() || !frames_.back().is_list) {
            if (!next_.fault.empty()) faults_.add(path(), next_.fault);
            return std::exchange(next_, {});
        }
        Frame& list = frames_.back();
        count(list);
        return list.slot.item ? list.slot.item() : Slot{};
    }

    Slot take_slot_for_no_list() {
        Slot slot = take_slot();
        if (slot.lone_item) slot = slot.item();
        return slot;
    }

    bool mismatch(const Slot& slot, std::string_view found) {
        if (!slot.expected.empty()) faults_.add(path(), fmt::format("found {}, expected {}", found, slot.expected));
        return true;
    }

    bool scalar(const Scalar& value) {
        const Slot slot = take_slot_for_no_list();
        if (!slot.scalar) {
            return mismatch(
                slot, value.kind == Scalar::Kind::integer ? std::to_string(value.integer) : in_quotes(value.text));
        }
        return assign(slot, value);
    }

    bool assign(const Slot& slot, const Scalar& value) {
        if (const std::string fault = slot.scalar(value); !fault.empty()) faults_.add(path(), fault);
        return true;
    }

    bool open(Slot slot, bool is_list) {
        if (std::ssize(frames_) == limits::nesting) {
            faults_.fail(path(), fmt::format("found nesting deeper than the limit of {}", limits::nesting));
        }
        frames_.push_back({std::move(slot), is_list});
        return true;
    }

    bool close() {
        const Frame& frame = frames_.back();
        const std::string fault = frame.slot.end ? frame.slot.end(frame.keys, frame.count) : std::string();
        frames_.pop_back();
        if (!fault.empty()) faults_.add(path(), fault);
        return true;
    }

    std::string_view text_;
    Slot next_;  ///< Where the next value goes: the root, or the value of the last key.
    Faults& faults_;
    std::vector<Frame> frames_;
};

}  // namespace

void walk(std::string_view text, Slot root, Faults& faults) {
    Walker walker(text, std::move(root), faults);
    nlohmann::json::sax_parse(text.begin(), text.end(), &walker, nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
}

}  // namespace isleplan::json
