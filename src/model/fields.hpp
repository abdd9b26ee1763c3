#pragma once

#include <tuple>
#include <type_traits>

// A struct that owns memory can travel between ranks if it has a `fields` function, which ties all of its members.
// Take them from a structured binding: the function then stops compiling when the struct gains a member.
namespace isleplan {

/// Matches `Type` and `const Type`, so that one `fields` function serves both packing and unpacking.
template <typename Value, typename Type>
concept Is = std::is_same_v<std::remove_const_t<Value>, Type>;

}  // namespace isleplan
