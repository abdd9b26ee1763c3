#include "search/ga/decoder/batch_decoder.hpp"

#include <vector>

#include "search/ga/decoder/dispatch.hpp"
#include "search/ga/decoder/plain_decoder.hpp"

namespace isleplan::ga {

DecoderTables::DecoderTables(const Instance& problem, std::size_t most_bytes)
    : instance(problem), precedences(problem), dispatch(make_dispatch_tables(problem, most_bytes)) {}

void BatchDecoder::decode(std::span<Individual> batch) {
    find_routes(tables_.precedences, batch, routes_);
    const std::span<const Row> order = turns_.merge(routes_);
    if (tables_.dispatch) {
        dispatch(*tables_.dispatch, order, batch);
    } else {
        std::vector<OperationId> own_order(order.size());
        for (std::size_t lane = 0; lane < batch.size(); ++lane) {
            for (std::size_t turn = 0; turn < order.size(); ++turn) own_order[turn] = order[turn][lane];
            batch[lane].score = makespan_score(dispatch_plainly(tables_.instance, own_order).makespan());
        }
    }
}

}  // namespace isleplan::ga
