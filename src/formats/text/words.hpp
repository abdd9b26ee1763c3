#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "isleplan/model/table.hpp"
#include "model/text/faults.hpp"

namespace isleplan {

/// A cursor over the words of a text in which `#` starts a comment. Its faults name the line of the last word taken.
class Words {
public:
    Words(std::string_view text, const std::string& source, std::int64_t first_line = 1);

    [[nodiscard]] bool at_end() const { return rest_.empty(); }
    /// Whether the last word taken was the last of its line.
    [[nodiscard]] bool at_line_end() const { return at_end() || next_line_ > line_; }
    [[nodiscard]] std::int64_t line() const { return line_; }
    [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }
    /// Takes time in proportion to the answer.
    [[nodiscard]] std::int64_t count_left() const;
    [[nodiscard]] std::string_view peek() const;
    /// The text from the next word on.
    [[nodiscard]] std::string_view rest() const { return rest_; }
    /// The lines with a word that is not yet taken. It takes time in proportion to the text.
    [[nodiscard]] std::int64_t lines_left() const;

    /// Names what is being read, such as "job 3 of 10", for the faults that follow.
    void enter(std::string record) { record_ = std::move(record); }

    /// Throws at the end of the text, saying that `what` was expected.
    std::string_view take(std::string_view what);
    std::string_view take_line();
    /// Takes a number on which the shape of the rest depends, and throws if it is faulty.
    std::int64_t count(std::string_view what, std::int64_t least, std::int64_t most);
    /// Takes any other number. If it is faulty, this adds a fault and returns `least`.
    std::int64_t value(std::string_view what, std::int64_t least,
                       std::int64_t most = std::numeric_limits<std::int64_t>::max());
    /// Takes a time and returns it packed, as times.hpp describes. If it is faulty, this adds a fault and returns 0.
    Time time();

    /// Throw if words are left in the line, or in the text.
    void end_line();
    void end_text();

    void add_fault(std::string_view message);
    [[noreturn]] void fail(std::string_view message);
    [[nodiscard]] Faults& faults() { return faults_; }

    /// Records a doubt about a text that is read all the same.
    void warn(std::string message) { warnings_.push_back(std::move(message)); }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    /// Records what the user should know about the reading, though it is not in doubt.
    void note(std::string message) { notes_.push_back(std::move(message)); }
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

private:
    void skip_space();
    [[nodiscard]] std::string place() const;

    std::string_view rest_;  ///< The text from the next word on.
    std::int64_t line_ = 1;
    std::int64_t next_line_ = 1;
    std::string record_;
    Faults faults_;
    std::vector<std::string> warnings_;
    std::vector<std::string> notes_;
};

}  // namespace isleplan
