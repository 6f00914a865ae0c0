"""Drawing. A view describes a `Picture`, and `gpu` draws it into any framebuffer."""
