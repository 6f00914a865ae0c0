#version 330 core
// A texture, with its colours as vectors through a matrix.
in vec2 place;

uniform sampler2D image;
uniform mat3 recolour;

out vec4 fragment;

void main() {
    fragment = vec4(clamp(recolour * texture(image, place).rgb, 0.0, 1.0), 1.0);
}
