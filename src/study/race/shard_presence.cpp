#include "study/race/shard_presence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "model/text/number_text.hpp"

namespace isleplan {
namespace {

constexpr std::chrono::seconds renewal_period{2};
/// A shard that was killed leaves its file behind.
constexpr std::chrono::seconds longest_silence{30};

}  // namespace

ShardPresence::~ShardPresence() {
    std::error_code ignored;
    std::filesystem::remove(file_of(shard_.index), ignored);
}

/// If the file cannot be written, other shards only repeat this one's runs.
void ShardPresence::renew() {
    const Clock::time_point now = Clock::now();
    if (now < next_renewal_) return;
    next_renewal_ = now + renewal_period;
    std::ofstream(file_of(shard_.index)) << now.time_since_epoch().count() << '\n';
}

std::vector<std::int64_t> ShardPresence::at_work() {
    std::vector<std::int64_t> indices{shard_.index};
    std::error_code error;
    for (std::filesystem::directory_iterator file(folder_.path(), error), end; !error && file != end;
         file.increment(error)) {
        const std::string name = file->path().filename().string();
        const auto index = parse_number<std::int64_t>(std::string_view(name).substr(0, name.find('-')));
        if (index && *index != shard_.index && name == file_of(*index).filename() && is_alive(*index))
            indices.push_back(*index);
    }
    std::sort(indices.begin(), indices.end());
    return indices;
}

std::filesystem::path ShardPresence::file_of(std::int64_t index) const {
    return folder_.path() / fmt::format("{}-of-{}.shard", index, shard_.count);
}

bool ShardPresence::is_alive(std::int64_t index) {
    std::string content;
    std::ifstream(file_of(index)) >> content;
    const Sighting now{content, Clock::now()};
    Sighting& last = sightings_.try_emplace(index, now).first->second;
    if (last.content != content) last = now;
    return now.changed - last.changed < longest_silence;
}

}  // namespace isleplan
