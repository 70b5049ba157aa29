/* With -O, `outer` ends in a jump to `inner`. */
unsigned count;

void inner(void)
{
    unsigned char i;
    for (i = 0; i < 200; ++i)
        ++count;
}

void outer(void)
{
    ++count;
    inner();
}

void lap(void)
{
}

void main(void)
{
    while (count < 20000)
        outer();
    lap();
}
