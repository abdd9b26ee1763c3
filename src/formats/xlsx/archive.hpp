#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "model/text/faults.hpp"

struct zip;

namespace isleplan::xlsx {

/// The most bytes that a workbook may unpack to.
inline constexpr std::int64_t most_unpacked_bytes = std::int64_t{1} << 29;

/// A zip archive in memory. It fails through its `faults` if it is damaged or too large.
class Archive {
public:
    /// `bytes` and `faults` must outlive it.
    Archive(std::string_view bytes, Faults& faults);

    [[nodiscard]] bool has(const std::string& member) const;
    /// Hands over the member's content, piece by piece.
    void unpack(const std::string& member, const std::function<void(std::string_view)>& take);
    [[nodiscard]] Faults& faults() const { return faults_; }

private:
    Faults& faults_;
    std::unique_ptr<zip, void (*)(zip*)> zip_;
    std::int64_t unpacked_ = 0;
};

/// A member's name and content.
using Member = std::pair<std::string, std::string>;

/// Equal members give equal bytes.
[[nodiscard]] std::string zipped(std::span<const Member> members);

}  // namespace isleplan::xlsx
