#version 330 core
// Text from the atlas, or a box with round corners. All lengths are device pixels.

in vec2 place;
flat in vec4 colour;
flat in vec3 shape;

uniform sampler2D atlas;

out vec4 fragment;

void main() {
    float cover;
    if (shape.z < 0.0) {
        cover = texelFetch(atlas, ivec2(place), 0).r;
    } else {
        float radius = max(shape.z, 0.5);
        float outside = length(max(abs(place) - shape.xy + radius, 0.0)) - radius;
        cover = clamp(0.5 - outside, 0.0, 1.0);
    }
    fragment = vec4(colour.rgb, colour.a * cover);
}
