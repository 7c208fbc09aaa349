#ifndef HOST_CALLBACK_H
#define HOST_CALLBACK_H

class CallBackObj
{
public:
    virtual ~CallBackObj()
    {
    }
    virtual void CallBack() = 0;
};

#endif
