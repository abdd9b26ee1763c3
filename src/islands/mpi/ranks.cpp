#include "islands/mpi/ranks.hpp"

#include <algorithm>
#include <cstdint>
#include <new>
#include <stdexcept>

#include "islands/mpi/waiting.hpp"
#include "isleplan/model/errors.hpp"

namespace isleplan {
namespace {

/// The largest tag that every MPI has, far from those of migrants and stops.
constexpr int tag = 32767;

/// MPI counts in int, so long texts go in pieces.
template <typename Post>
void post_pieces(std::string& bytes, std::vector<MPI_Request>& requests, Post post) {
    constexpr std::size_t piece = std::size_t{1} << 30U;
    for (std::size_t first = 0; first < bytes.size(); first += piece) {
        post(&bytes[first], static_cast<int>(std::min(piece, bytes.size() - first)), &requests.emplace_back());
    }
}

void post_send(std::string& bytes, int to, MPI_Comm comm, std::vector<MPI_Request>& requests) {
    post_pieces(bytes, requests, [&](char* data, int count, MPI_Request* request) {
        MPI_Isend(data, count, MPI_BYTE, to, tag, comm, request);
    });
}

void post_receive(std::string& bytes, int from, MPI_Comm comm, std::vector<MPI_Request>& requests) {
    post_pieces(bytes, requests, [&](char* data, int count, MPI_Request* request) {
        MPI_Irecv(data, count, MPI_BYTE, from, tag, comm, request);
    });
}

constexpr char bad_input = 'i';
constexpr char other_failure = 'f';

/// Returns nothing if `work` succeeds, and else a letter for the kind of failure followed by its message.
std::string failure_of(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const InputError& error) {
        return bad_input + std::string(error.what());
    } catch (const std::bad_alloc&) {
        return other_failure + std::string("out of memory");
    } catch (const std::exception& error) {
        return other_failure + std::string(error.what());
    } catch (...) {
        return other_failure + std::string("unknown failure");
    }
}

void meet(const Communicator& ranks) {
    if (ranks.size() == 1) return;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(ranks.native(), &request);
    wait_for(request);
}

}  // namespace

Ranks::Ranks(MPI_Comm owned) : Communicator(owned) {
    if (owned != MPI_COMM_NULL) owner_ = {nullptr, [owned](void* /*nothing*/) mutable { MPI_Comm_free(&owned); }};
}

Ranks Ranks::part_of(const Communicator& whole, int group) {
    meet(whole);  // MPI_Comm_split spins until the last rank comes.
    MPI_Comm part = MPI_COMM_NULL;
    if (whole.native() != MPI_COMM_NULL) MPI_Comm_split(whole.native(), group, whole.rank(), &part);
    return Ranks(part);
}

void Ranks::barrier() const { meet(*this); }

std::string Ranks::broadcast(std::string bytes, int root) const {
    if (size() == 1) return bytes;
    std::uint64_t length = bytes.size();
    std::vector<MPI_Request> requests(1);
    MPI_Ibcast(&length, 1, MPI_UINT64_T, root, native(), requests.data());
    wait_for(requests);
    bytes.resize(length);
    post_pieces(bytes, requests, [&](char* data, int count, MPI_Request* request) {
        MPI_Ibcast(data, count, MPI_BYTE, root, native(), request);
    });
    wait_for(requests);
    return bytes;
}

std::vector<std::string> Ranks::gather(std::string bytes) const {
    if (size() == 1) return {std::move(bytes)};
    const std::uint64_t length = bytes.size();
    std::vector<std::uint64_t> lengths(size());
    std::vector<MPI_Request> requests(1);
    MPI_Igather(&length, 1, MPI_UINT64_T, lengths.data(), 1, MPI_UINT64_T, 0, native(), requests.data());
    wait_for(requests);

    std::vector<std::string> all;
    agree([&] {
        if (rank() != 0) return;
        all.push_back(std::move(bytes));
        for (int from = 1; from < size(); ++from) all.emplace_back(lengths[from], '\0');
    });
    if (rank() == 0) {
        for (int from = 1; from < size(); ++from) post_receive(all[from], from, native(), requests);
    } else {
        post_send(bytes, 0, native(), requests);
    }
    wait_for(requests);
    return all;
}

std::string Ranks::scatter(std::vector<std::string> bytes_by_rank) const {
    if (size() == 1) return std::move(bytes_by_rank[0]);
    std::vector<std::uint64_t> lengths(bytes_by_rank.size());
    std::ranges::transform(bytes_by_rank, lengths.begin(), [](const std::string& bytes) { return bytes.size(); });
    std::uint64_t length = 0;
    std::vector<MPI_Request> requests(1);
    MPI_Iscatter(lengths.data(), 1, MPI_UINT64_T, &length, 1, MPI_UINT64_T, 0, native(), requests.data());
    wait_for(requests);

    std::string mine;
    agree([&] { mine = rank() == 0 ? std::move(bytes_by_rank[0]) : std::string(length, '\0'); });
    if (rank() == 0) {
        for (int to = 1; to < size(); ++to) post_send(bytes_by_rank[to], to, native(), requests);
    } else {
        post_receive(mine, 0, native(), requests);
    }
    wait_for(requests);
    return mine;
}

void Ranks::take_largest(std::span<std::int64_t> values, const std::function<void()>& meanwhile) const {
    MPI_Request request = MPI_REQUEST_NULL;
    if (size() > 1) {
        MPI_Iallreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T, MPI_MAX, native(),
                       &request);
    }
    wait_until([&] {
        meanwhile();
        return completed(request);
    });
}

void Ranks::agree(const std::function<void()>& work) const {
    std::string failure = failure_of(work);
    int first_failed = failure.empty() ? size() : rank();
    MPI_Request request = MPI_REQUEST_NULL;
    if (size() > 1) MPI_Iallreduce(MPI_IN_PLACE, &first_failed, 1, MPI_INT, MPI_MIN, native(), &request);
    wait_for(request);
    if (first_failed == size()) return;

    failure = broadcast(std::move(failure), first_failed);
    if (failure.front() == bad_input) throw InputError(failure.substr(1));
    throw std::runtime_error(failure.substr(1));
}

}  // namespace isleplan
