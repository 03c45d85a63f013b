load("//tools:cc.bzl", "library")
load(":defs.bzl", "text_objects")

library(
    name = "objects",
    visibility = ["//:above_objects"],
    deps = [
        ":text",
        "//objects/aba_register",
        "//objects/account",
        "//objects/any",
        "//objects/bag",
        "//objects/cas_register",
        "//objects/cell",
        "//objects/counter",
        "//objects/map",
        "//objects/max_register",
        "//objects/queue",
        "//objects/register",
        "//objects/relaxed",
        "//objects/resilient",
        "//objects/set",
        "//objects/simple",
        "//objects/snapshot",
        "//objects/stack",
    ],
)

library(
    name = "idioms",
    hdrs = [
        "choice.h",
        "collect.h",
        "max_array.h",
        "tuples.h",
    ],
    visibility = ["//objects:__subpackages__"],
    deps = ["//core"],
)

text_objects(
    name = "text",
    folders = [
        "broadcast",
        "channel",
        "fetch_and_increment",
        "flag",
        "max_register",
        "mutex",
        "queue",
        "rdcss",
        "register",
        "replica",
        "snapshot",
        "stack",
        "stealing_deque",
    ],
)
