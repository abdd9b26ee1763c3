#pragma once

#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "islands/mpi/ranks.hpp"
#include "model/fields.hpp"

/// Values as bytes, for messages between the ranks of one program. A struct that owns memory takes part by having a
/// `fields` function.
namespace isleplan {

auto fields(Is<std::pair<std::string, std::string>> auto& it) { return std::tie(it.first, it.second); }

/// Appends the value to `bytes`.
template <typename Value>
void pack(std::string& bytes, const Value& value) {
    const auto copy = [&](const void* data, std::size_t size) { bytes.append(static_cast<const char*>(data), size); };
    if constexpr (std::is_trivially_copyable_v<Value>) {
        copy(&value, sizeof value);
    } else if constexpr (requires { typename Value::value_type; }) {
        pack(bytes, value.size());
        if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
            copy(value.data(), value.size() * sizeof value[0]);
        } else {
            for (const auto& element : value) pack(bytes, element);
        }
    } else {
        std::apply([&](const auto&... field) { (pack(bytes, field), ...); }, fields(value));
    }
}

/// Takes the value off the front of `bytes`.
template <typename Value>
void unpack(std::string_view& bytes, Value& value) {
    const auto copy = [&](void* data, std::size_t size) {
        bytes.remove_prefix(bytes.copy(static_cast<char*>(data), size));
    };
    if constexpr (std::is_trivially_copyable_v<Value>) {
        copy(&value, sizeof value);
    } else if constexpr (requires { typename Value::value_type; }) {
        std::size_t size = 0;
        unpack(bytes, size);
        value.resize(size);
        if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
            copy(value.data(), size * sizeof value[0]);
        } else {
            for (auto& element : value) unpack(bytes, element);
        }
    } else {
        std::apply([&](auto&... field) { (unpack(bytes, field), ...); }, fields(value));
    }
}

template <typename Value>
std::string packed(const Value& value) {
    std::string bytes;
    pack(bytes, value);
    return bytes;
}

template <typename Value>
Value unpacked(std::string_view bytes) {
    Value value{};
    unpack(bytes, value);
    return value;
}

/// Collective: returns rank 0's value on every rank.
template <typename Value>
Value from_root(const Ranks& ranks, const Value& value) {
    return unpacked<Value>(ranks.broadcast(packed(value)));
}

}  // namespace isleplan
