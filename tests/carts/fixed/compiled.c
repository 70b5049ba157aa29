/* Routines whose calling convention is the compiler's own, and a table that start-up fills. */
unsigned char table[16];

long mixed(signed char a, long b, unsigned c, unsigned char d)
{
    return a + b * 3 - c + d * 5L;
}

unsigned long last_is_long(unsigned char shift, unsigned long value)
{
    return value >> shift;
}

int __cdecl__ all_pushed(int a, signed char b)
{
    return a - b;
}

signed char halve(signed char a)
{
    return a >> 1;
}

unsigned char look_up(unsigned char index)
{
    return table[index];
}

void ready(void)
{
}

void main(void)
{
    unsigned char i;
    for (i = 0; i < sizeof table; ++i)
        table[i] = i * i;
    ready();
}
