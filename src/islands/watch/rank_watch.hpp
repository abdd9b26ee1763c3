#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "islands/watch/roll.hpp"
#include "islands/watch/roll_exchange.hpp"
#include "islands/watch/side_thread.hpp"

namespace isleplan {

struct WatchSettings {
    double timeout = 0;    ///< The seconds that a rank may be silent, or 0 for no limit. Less than 1 counts as 1.
    std::string advice{};  ///< What the user can do after a timeout.
    std::function<void()> on_silence{};  ///< This is called on every rank that is left, on the watch's thread.
};

/// While it exists, each rank sends heartbeats from a thread of its own, whatever its main thread does. If a rank's
/// heartbeats stop for the whole timeout, the others finish what is held, name that rank, and end the job.
///
/// Making it and destroying it are collective. It does nothing on one rank, or if it is made with no timeout.
class RankWatch {
public:
    /// Puts the end of the job off while it exists.
    using Hold = std::shared_ptr<void>;

    RankWatch(const Ranks& ranks, WatchSettings settings);
    RankWatch(const RankWatch&) = delete;
    RankWatch& operator=(const RankWatch&) = delete;
    ~RankWatch();

    /// Says why the ranks are not watched, if they were meant to be.
    [[nodiscard]] const std::optional<std::string>& warning() const { return warning_; }

    /// Every rank should give the same timeout and advice.
    void change(WatchSettings settings);

    /// Marks work that is about to be saved, and that needs only the `count` ranks from this one on. The job waits for
    /// it unless one of these is silent. There is one hold at a time.
    [[nodiscard]] Hold hold(int count = 1);

private:
    void watch(const SideThread::Pause& pause);
    [[noreturn]] void end_job();
    void listen(double seconds);
    [[nodiscard]] WatchSettings settings() const;
    [[nodiscard]] bool is_held() const;

    int rank_;
    std::optional<std::string> warning_;
    std::vector<std::string> hosts_;
    Roll roll_;
    std::optional<Ranks> ranks_;
    std::optional<RollExchange> exchange_;

    mutable std::mutex mutex_;  ///< It guards the next two members.
    WatchSettings settings_;
    int held_ranks_ = 0;

    std::optional<SideThread> thread_;
};

}  // namespace isleplan
