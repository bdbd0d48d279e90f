"""Results as code: in the language of the user, and for `numerics.generated`."""
