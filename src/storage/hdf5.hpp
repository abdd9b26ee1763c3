#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

/// The small part of HDF5 that a run file needs. Files live in memory: HDF5 never touches the disk, so it takes no
/// locks and cannot fail to close.
namespace isleplan::hdf5 {

/// A call failed, or a file does not hold what was asked for. The message names the object.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The one owner of an identifier.
class Handle {
public:
    /// Throws an Error about `subject` if `id` stands for a failure.
    Handle(std::int64_t id, const std::string& subject);
    Handle(Handle&& other) noexcept;
    Handle& operator=(Handle&&) = delete;
    ~Handle();

    [[nodiscard]] std::int64_t id() const { return id_; }

private:
    std::int64_t id_;
};

using Scalar = std::variant<std::int64_t, double, std::string>;
using Shape = std::vector<std::size_t>;

/// Numbers are int32_t, int64_t or double, and strings are UTF-8.
class Group {
public:
    Group(Handle handle, std::string path) : handle_(std::move(handle)), path_(std::move(path)) {}

    [[nodiscard]] Group add_group(const std::string& name) const;
    void add_attribute(const std::string& name, const Scalar& value) const;
    void add_text(const std::string& name, const std::string& text) const;
    template <typename Number>
    void add_array(const std::string& name, const std::vector<Number>& numbers, const Shape& shape) const;
    template <typename Number>
    void add_array(const std::string& name, const std::vector<Number>& numbers) const {
        add_array(name, numbers, {numbers.size()});
    }
    /// Adds one array that holds the pieces one after another, without ever copying them all.
    void add_joined(const std::string& name, const std::vector<std::span<const std::int32_t>>& pieces) const;

    [[nodiscard]] Group group(const std::string& name) const;
    template <typename Value>
    [[nodiscard]] Value attribute(const std::string& name) const;
    [[nodiscard]] std::map<std::string, Scalar> attributes() const;
    /// The names of the datasets and groups in this one.
    [[nodiscard]] std::vector<std::string> members() const;
    [[nodiscard]] bool has(const std::string& member) const { return std::ranges::count(members(), member) > 0; }
    [[nodiscard]] std::string text(const std::string& name) const;
    /// The size of an array's first dimension.
    [[nodiscard]] std::size_t length(const std::string& name) const;
    /// Throws unless the array has that shape.
    template <typename Number>
    [[nodiscard]] std::vector<Number> array(const std::string& name, const Shape& shape) const;

private:
    [[nodiscard]] std::string path_of(const std::string& name) const { return path_ + "/" + name; }
    void add_dataset(const std::string& name, std::int64_t type, const Shape& shape, const void* data) const;
    [[nodiscard]] Handle dataset(const std::string& name) const;
    [[nodiscard]] Handle attribute_handle(const std::string& name) const;

    Handle handle_;
    std::string path_;
};

using Visitor = std::function<void(const Group& root)>;

/// The bytes of the file that `fill` builds, after a user block of zeros. They hold no time stamp.
[[nodiscard]] std::string build_file(std::size_t user_block, const Visitor& fill);

/// Shows `read` the file that `bytes` hold. They stay as they are.
void open_file(std::string& bytes, const Visitor& read);

/// Both of those hold this while they are in HDF5.
[[nodiscard]] std::mutex& library_mutex();

}  // namespace isleplan::hdf5
