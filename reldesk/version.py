"""The release, which the build and the installers read too."""

VERSION = "0.1.0"
