#pragma once

#include <cmath>
#include <cstdint>

namespace isleplan::bounds {

/// A rate of learning that falls from `first` to `last` by about the same factor in each of so many rounds. It takes
/// no logarithm, since those differ between libraries.
class FallingRate {
public:
    FallingRate(double first, double last, std::int64_t rounds) : rate_(first) {
        constexpr int halvings = 20;
        double root = last / first;
        for (int done = 0; done < halvings; ++done) root = std::sqrt(root);
        factor_ = 1 - (1 - root) / static_cast<double>(rounds);
        for (int done = 0; done < halvings; ++done) factor_ *= factor_;
    }

    double next() { return rate_ *= factor_; }

private:
    double rate_;
    double factor_;
};

}  // namespace isleplan::bounds
